import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { validateConfiguration } from 'app-builder-lib/out/util/config/config'
import { expect, test } from 'vitest'
import { fileSource } from '../../src-main/formats/bytes/source'
import { readProject } from '../../src-main/formats/import/project-input'
import { gridscope, scratch } from '../support/cli'

test('on a stand-in for Electron, the built main process opens a locked-down window and serves studies from the pool', () => {
  const grid = `${scratch()}/grid`
  gridscope('generate', 'transmission', '--size', '600', '--out', grid)
  const project = `${scratch()}/north.gridscope`
  const env = { ...process.env, GRIDSCOPE_HOME: scratch(), SAVE_AS: project }
  const output = execFileSync(process.execPath, ['--import', 'tsx', 'test/hosts/electron-session.ts', grid], {
    env,
    encoding: 'utf8',
  })
  expect(JSON.parse(output)).toMatchObject({
    schemes: [{ scheme: 'gridscope', privileges: { standard: true, secure: true, supportFetchAPI: true } }],
    errors: [],
    options: {
      name: 'main',
      windowStatePersistence: true,
      webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
    },
    shown: true,
    page: expect.stringContaining('<title>Gridscope</title>'),
    summary: gridscope('attack', grid, '--json').json(),
    report: '%PDF-',
    otherHost: 404,
    fromMenu: { name: 'report' },
    fromSecondInstance: { open: [expect.stringMatching(/^\d+\/it's\.gridscope$/)] },
    fromFinder: { open: [expect.stringMatching(/north\.gridscope$/)] },
    popups: { action: 'deny' },
    camera: false,
    webRequest: { cancel: true },
    // A cancelled dialog saves nothing, and the next one does.
    saving: [false, true, true, false],
    chosen: [expect.stringMatching(/north\.gridscope$/)],
    afterCancel: ['open', true],
    exitCode: 0,
  })
  expect(readProject(fileSource(project)).runs.map(({ study }) => study)).toEqual(['attack', 'info'])
})

test('electron-builder accepts the configuration, which unpacks all that threads and Python must reach', async () => {
  const config = JSON.parse(readFileSync('build/electron-builder.json', 'utf8'))
  await validateConfiguration(config, { isEnabled: false } as never)
  expect(existsSync(config.icon)).toBe(true)
  for (const needed of [
    'package.json',
    'out/main/job-thread.cjs',
    'out/atlas/towns.bin',
    'out/fonts/LICENSE',
    'resources/spark/driver.py',
  ]) {
    expect(existsSync(needed)).toBe(true)
    expect(config.asarUnpack.some((pattern: string) => needed.startsWith(pattern.replace('**', '')))).toBe(
      true,
    )
  }
})
