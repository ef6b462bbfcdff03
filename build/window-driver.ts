import type { Locator, Page } from '@playwright/test'

/** The window as a user works it, for tests and screenshots. */
export class WindowDriver {
  /** `answerDialog` is for Electron, whose dialogs are the system's and not the page's. */
  constructor(
    readonly page: Page,
    private readonly answerDialog?: (paths: string[]) => Promise<void>,
  ) {}

  get headline(): Locator {
    return this.page.getByRole('region', { name: 'Result' }).getByRole('heading')
  }

  get table(): Locator {
    return this.page.getByRole('grid')
  }

  get inspector(): Locator {
    return this.page.getByRole('region', { name: 'Inspector' })
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true })
  }

  /** Waits until no work is under way and the maps are drawn. */
  async settle(): Promise<void> {
    const isQuiet = (): boolean => {
      const maps = [...document.querySelectorAll('section[aria-label=Map]')]
      const drawn = maps.every((map) => map.querySelector('canvas[aria-busy=false]'))
      return (
        !!document.querySelector('header') && drawn && !document.querySelector('progress, [aria-busy=true]')
      )
    }
    do {
      await this.page.waitForFunction(isQuiet, undefined, { timeout: 600_000, polling: 50 })
      await this.page.waitForTimeout(120)
    } while (!(await this.page.evaluate(isQuiet)))
  }

  /** Clicks something that shows the system's file dialog, and answers it. */
  async choose(opener: Locator, paths: string | string[]): Promise<void> {
    if (this.answerDialog) {
      await this.answerDialog([paths].flat())
      await opener.click()
      return this.settle()
    }
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), opener.click()])
    await chooser.setFiles(paths)
    await this.settle()
  }

  /** Opens a folder, or a list of files. */
  async open(paths: string | string[]): Promise<void> {
    const banner = this.page.getByRole('banner')
    await banner.getByRole('button', { name: 'File' }).click()
    await this.choose(
      banner.getByRole('button', { name: Array.isArray(paths) ? 'Open files' : 'Open a folder' }),
      paths,
    )
  }

  async fromMenu(item: string): Promise<void> {
    const banner = this.page.getByRole('banner')
    await banner.getByRole('button', { name: 'File' }).click()
    await banner.getByRole('button', { name: item, exact: true }).click()
    await this.settle()
  }

  /** `answer` is given if the window asks about unsaved work. */
  async closeGrid(answer: 'Discard' | 'Keep for later' = 'Discard'): Promise<void> {
    await this.fromMenu('Close')
    if (await this.page.getByRole('dialog').isVisible()) await this.button(answer).click()
    await this.settle()
  }

  async showPanel(name: 'Studies' | 'Scenario' | 'Runs'): Promise<void> {
    await this.page.getByRole('group', { name: 'Side panel' }).getByRole('button', { name }).click()
  }

  /** Clicks a tab or a next step, through its menu if it has no room beside the others. */
  async pick(group: 'Tables' | 'Charts' | 'Result', name: string): Promise<void> {
    const within = this.page.getByRole(group === 'Result' ? 'region' : 'group', { name: group, exact: true })
    const button = within.getByRole('button', { name, exact: true })
    if (!(await button.isVisible())) await within.locator('[popovertarget]').click()
    await button.click()
    await this.settle()
  }

  async openSample(title: string): Promise<void> {
    await this.button(new RegExp(`^${title}`)).click()
    await this.settle()
  }

  /** Unfolds a study and returns its form. */
  async showStudy(title: string): Promise<Locator> {
    const form = this.page.getByRole('form', { name: title, exact: true })
    const name = new RegExp(`^${title}( has a result)?$`)
    await this.showPanel('Studies')
    if (await form.isVisible()) return form
    const studies = this.page.getByRole('navigation')
    const entry = studies.getByRole('button', { name })
    if (!(await entry.isVisible())) await studies.getByRole('button', { name: /^All \d+ studies/ }).click()
    await entry.click()
    return form
  }

  /** Runs a study, with fields set by their labels: text, a choice, true or false, or a file's path. */
  async run(title: string, fields: Record<string, string | boolean> = {}): Promise<void> {
    const form = await this.showStudy(title)
    for (const [label, value] of Object.entries(fields)) {
      const field = form.getByLabel(label, { exact: true })
      if (!(await field.isVisible()))
        await form
          .locator('details', { has: this.page.getByLabel(label, { exact: true }) })
          .locator('summary')
          .first()
          .click()
      const tag = await field.evaluate((element) => element.tagName)
      if (typeof value === 'boolean') await field.setChecked(value)
      else if (tag === 'SELECT') await field.selectOption(value)
      else if (tag === 'DIV') await this.choose(field.getByRole('button').first(), value)
      else await field.fill(value)
    }
    await form.getByRole('button', { name: 'Run', exact: true }).click()
    await this.settle()
  }

  /** Selects a node or line through the search box. */
  async find(text: string): Promise<void> {
    await this.page.getByRole('combobox', { name: 'Find a node or line' }).fill(text)
    await this.page.getByRole('listbox', { name: 'Matches' }).getByRole('option').first().click()
    await this.settle()
  }

  /** Where on the first map the middle of what it frames lies, which is clear of the legend. */
  async middleOfMap(): Promise<{ position: { x: number; y: number } }> {
    const map = await this.page.locator('.leaflet-container').first().boundingBox()
    const legend = await this.page.locator('.map-legend').first().boundingBox()
    return { position: { x: ((map?.width ?? 0) - (legend?.width ?? 0)) / 2, y: (map?.height ?? 0) / 2 } }
  }

  /** How many pixels of the first map are close to a colour such as `#d1410c`. */
  pixelsOf(colour: string): Promise<number> {
    return this.page
      .locator('.leaflet-container canvas')
      .first()
      .evaluate((canvas: HTMLCanvasElement, hex) => {
        const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16))
        const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext(
          '2d',
        ) as OffscreenCanvasRenderingContext2D
        pen.drawImage(canvas, 0, 0)
        const { data } = pen.getImageData(0, 0, canvas.width, canvas.height)
        let count = 0
        for (let i = 0; i < data.length; i += 4)
          if (wanted.every((value, k) => Math.abs(data[i + k] - value) < 24)) count++
        return count
      }, colour)
  }
}
