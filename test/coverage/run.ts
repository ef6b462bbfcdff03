// Measures what the unit tests, the built command and the window run, together: npm run coverage
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import istanbul from 'istanbul-lib-coverage'
import { bundleCoverage } from './bundles'
import { addHits } from './merge'
import { printLayers, writeHtml } from './report'

const FOLDER = resolve('.cache/coverage')
const V8_RESULTS = `${FOLDER}/v8`

function run(command: string, env: NodeJS.ProcessEnv = {}) {
  const { status } = spawnSync(command, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, ...env },
  })
  if (status !== 0) process.exitCode = 1
}

function runTests() {
  rmSync(FOLDER, { recursive: true, force: true })
  mkdirSync(V8_RESULTS, { recursive: true })
  // This build has source maps and is not minified, so the next command must build anew.
  rmSync('out/.built', { force: true })
  run('npm run --silent build', { GRIDSCOPE_COVERAGE: '1' })
  run('npx vitest run --project unit --coverage', { NODE_V8_COVERAGE: V8_RESULTS })
  run('npx playwright test --project browser', { NODE_V8_COVERAGE: V8_RESULTS })
}

if (!process.argv.includes('--report-only')) runTests()
const coverage = istanbul.createCoverageMap(
  JSON.parse(readFileSync(`${FOLDER}/unit/coverage-final.json`, 'utf8')),
)
for await (const file of bundleCoverage(V8_RESULTS)) addHits(coverage, file)
printLayers(coverage)
writeHtml(coverage, `${FOLDER}/html`)
console.log(`The code that never ran is marked in ${FOLDER}/html/index.html.`)
