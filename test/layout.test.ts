import { readdirSync } from 'node:fs'
import { basename } from 'node:path'
import { expect, test } from 'vitest'
import { allStudies } from '../src-main/studies/catalogue'

const entries = ['src-main', 'src-renderer'].flatMap((root) =>
  readdirSync(root, { recursive: true, withFileTypes: true }),
)

test('every study has a folder of its name, with its declaration, its sentences and its JSON', async () => {
  const names = (await allStudies()).map(({ name }) => name)
  const folders = readdirSync('src-main/studies', { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  )
  expect(folders.map(({ name }) => name).sort()).toEqual([...names, 'shared'].sort())
  for (const name of names) {
    const files = readdirSync(`src-main/studies/${name}`, { recursive: true, encoding: 'utf8' }).map((path) =>
      basename(path, '.ts'),
    )
    expect(files, name).toEqual(expect.arrayContaining([`${name}.study`, 'sentences', 'schema']))
  }
})

test('a study’s prose is only ever called sentences', () => {
  const inStudies = entries.filter(({ parentPath }) => parentPath.includes('studies'))
  expect(
    inStudies.map(({ name }) => name).filter((name) => /(words|wording|text|-sentences)\.ts$/.test(name)),
  ).toEqual([])
})
