import AxeBuilder from '@axe-core/playwright'
import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test'
import { electronBinary, hasDisplay } from '../../build/electron-binary'
import { serve, type Served } from '../../build/serve'
import { WindowDriver } from '../../build/window-driver'
import { recordCoverage } from '../coverage/page'
import { gridscope, scratch } from '../support/cli'

export { expect }

const electronOf = new WeakMap<Page, ElectronApplication>()

/** Makes Electron's next dialog for opening give these paths. */
const answering = (electron: ElectronApplication) => (filePaths: string[]) =>
  electron.evaluate(({ dialog }, filePaths) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths })
  }, filePaths)

/** `app` is a fresh Gridscope at its first screen. A console error or a request to any other host fails the test. */
export const test = base.extend<{ app: WindowDriver; server: Served; home: string }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  home: ({}, use) => use(scratch()),
  async server({ home }, use) {
    const server = await serve([], { GRIDSCOPE_HOME: home })
    await use(server)
    await server.stop()
  },
  async page({ page, home }, use, { project }) {
    if (project.name !== 'electron') return use(page)
    const executablePath = electronBinary()
    base.skip(!executablePath || !hasDisplay(), 'Electron has not been downloaded, or there is no display.')
    const env = { ...process.env, GRIDSCOPE_HOME: home } as Record<string, string>
    const electron = await _electron.launch({
      executablePath,
      args: ['.', `--user-data-dir=${home}/electron`],
      env,
    })
    const window = await electron.firstWindow()
    electronOf.set(window, electron)
    await use(window)
    await electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].removeAllListeners('close'),
    )
    await electron.close()
  },
  async app({ page, server }, use, { project }) {
    const faults: string[] = []
    page.on('console', (message) => {
      if (message.type() === 'error') faults.push(message.text())
    })
    page.on('pageerror', (error) => faults.push(error.message))
    page.context().on('request', (request) => {
      const { protocol, hostname } = new URL(request.url())
      if (!['data:', 'blob:'].includes(protocol) && !['127.0.0.1', 'app'].includes(hostname))
        faults.push(`Request to ${request.url()}`)
    })
    const saveCoverage = await recordCoverage(page)
    if (project.name !== 'electron') await page.goto(server.url)
    const electron = electronOf.get(page)
    const app = new WindowDriver(page, electron && answering(electron))
    await app.settle()
    await use(app)
    await saveCoverage()
    expect(faults).toEqual([])
    if (project.name !== 'electron') await page.goto('about:blank')
  },
})

/** The folder of a newly generated sample. */
export function generated(sample: string, ...flags: string[]) {
  const folder = `${scratch()}/${sample}`
  expect(gridscope('generate', sample, '--out', folder, ...flags).status).toBe(0)
  return folder
}

export async function expectAccessible(page: Page, view: string) {
  // No script may run in the report's preview, axe included.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze()
  expect
    .soft(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      view,
    )
    .toEqual([])
}
