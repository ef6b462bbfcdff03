// What the built bundles ran, in every process, thread and page, mapped back to the source files.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import type { Profiler } from 'node:inspector'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { mergeScriptCovs } from '@bcoe/v8-coverage'
import convert from 'ast-v8-to-istanbul'
import type { FileCoverageData } from 'istanbul-lib-coverage'
import { parseAstAsync } from 'vite'

/** Tests also run copies of the build, and a page knows its scripts by their addresses. */
function bundleAt(url: string) {
  const inMain = /\/out\/main\/(.+\.cjs)$/.exec(url)
  if (inMain) return join('out/main', inMain[1])
  const inPage = /\/assets\/([^/]+\.js)$/.exec(url)
  return inPage ? join('out/renderer/assets', inPage[1]) : undefined
}

function scriptsIn(path: string): Profiler.ScriptCoverage[] {
  try {
    return JSON.parse(readFileSync(path, 'utf8')).result
  } catch {
    // Some tests kill a process, which may leave half a file.
    return []
  }
}

function resultsByBundle(folder: string) {
  const merged = new Map<string, Profiler.ScriptCoverage>()
  for (const name of readdirSync(folder))
    for (const script of scriptsIn(join(folder, name))) {
      const bundle = bundleAt(script.url)
      if (!bundle || !existsSync(`${bundle}.map`)) continue
      const earlier = merged.get(bundle)
      merged.set(bundle, earlier ? mergeScriptCovs([earlier, script]) : script)
    }
  return merged
}

export async function* bundleCoverage(folder: string): AsyncIterable<FileCoverageData> {
  for (const [bundle, { functions }] of resultsByBundle(folder)) {
    const code = readFileSync(bundle, 'utf8')
    const sourceMap = JSON.parse(readFileSync(`${bundle}.map`, 'utf8'))
    if (sourceMap.sources.every((source: string) => source.includes('node_modules'))) continue
    const coverage = { url: pathToFileURL(bundle).href, functions }
    const files = await convert({ ast: parseAstAsync(code), code, sourceMap, coverage })
    yield* Object.values(files).filter(({ path }) => /^src-.*\.(ts|svelte)$/.test(relative('.', path)))
  }
}
