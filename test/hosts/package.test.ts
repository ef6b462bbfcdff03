import { execFileSync, execSync } from 'node:child_process'
import { copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { serve } from '../../build/serve'

// Outside the checkout, so that none of its node_modules can be found.
const folder = mkdtempSync(join(tmpdir(), 'gridscope-package-'))
const run = (command: string) => execSync(command, { cwd: folder, encoding: 'utf8', stdio: 'pipe' })

beforeAll(() => {
  // The build is there already, and building again would pull it from under the other tests.
  const staged = join(folder, 'staged')
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
  for (const name of manifest.files) cpSync(name, join(staged, name), { recursive: true })
  writeFileSync(join(staged, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }))
  const tarball = run('npm pack ./staged --silent').trim()
  rmSync(staged, { recursive: true })
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }')
  run(`npm install ./${tarball} --prefer-offline --no-audit --no-fund`)
  run('npx --no gridscope generate transmission --size 600 --out grid')
}, 300_000)
afterAll(() => rmSync(folder, { recursive: true }))

test('the installed command attacks a grid and writes a report', () => {
  expect(run('npx --no gridscope attack grid --threads 2')).toMatch(/^Losing \d+ of 600 nodes/)
  run('npx --no gridscope report grid --sections attack,hotspots --out report.pdf')
  expect(readFileSync(join(folder, 'report.pdf'), 'latin1')).toMatch(/^%PDF/)
})

test('the installed command serves the window and its map data', async () => {
  const server = await serve(
    [],
    { GRIDSCOPE_HOME: folder },
    join(folder, 'node_modules/gridscope/out/main/cli.cjs'),
  )
  const cookie = (await fetch(server.url, { redirect: 'manual' })).headers.get('set-cookie')!.split(';')[0]
  const get = (path: string) => fetch(new URL(path, server.url), { headers: { cookie } })
  const script = /src="([^"]+)"/.exec(await (await get('/')).text())![1]
  expect([(await get(script)).status, (await get('/api/atlas/towns')).status]).toEqual([200, 200])
  await server.stop()
})

test('the manual’s script runs, with the command’s numbers, and checks against the package’s types', () => {
  copyFileSync('docs/examples/weakest-nodes.mjs', join(folder, 'example.mjs'))
  const needed = JSON.parse(run('npx --no gridscope attack grid --json')).scenarios.cascading.removedFor[0.6]
  expect(run('node example.mjs grid').trim().split('\n')).toHaveLength(needed + 1)
  const flags = [
    '--noEmit',
    '--strict',
    '--checkJs',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--typeRoots',
    resolve('node_modules/@types'),
  ]
  execFileSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...flags, 'example.mjs'], {
    cwd: folder,
  })
})
