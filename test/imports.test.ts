import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'

const files = readdirSync('src-main', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join('src-main', name))

const importsOf = (file: string) =>
  Array.from(readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g), ([, path]) =>
    join(dirname(file), `${path}.ts`),
  ).filter((path) => files.includes(path))

test('no file imports itself by way of others, not even for a type', () => {
  const cycles: string[] = []
  const done = new Set<string>()
  function visit(file: string, trail: string[]) {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '))
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file])
    done.add(file)
  }
  for (const file of files) visit(file, [])
  expect(cycles).toEqual([])
})

test('an exported name has one meaning', () => {
  // The script API gives outer names to inner things, and each kernel is a module of its own.
  const names = files
    .filter((file) => !/hosts.api\.ts$|\.as\.ts$/.test(file))
    .flatMap((file) => [
      ...new Set(
        readFileSync(file, 'utf8').match(
          /(?<=^export (async )?(interface|type|class|const|function\*?) )\w+/gm,
        ),
      ),
    ])
  expect(names.filter((name, at) => names.indexOf(name) < at)).toEqual([])
})
