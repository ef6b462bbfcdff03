// Takes screenshots of the built window, to look at a view.
//   npx tsx build/look.ts [INPUT...] [--dark] [--size 1920x1080] --do 'STEPS'
// STEPS is JavaScript with `app` (see window-driver.ts), `page` and `shot`, which writes .cache/look/NAME.png:
//   --do 'await app.run("Attack", { "Random runs": "20" }); await shot("attack")'
import { parseArgs } from 'node:util'
import { chromium } from '@playwright/test'
import { browserOptions } from './chromium'
import { serve } from './serve'
import { WindowDriver } from './window-driver'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dark: { type: 'boolean' },
    size: { type: 'string', default: '1280x720' },
    do: { type: 'string', default: 'await shot("window")' },
  },
})
const [width, height] = values.size.split('x').map(Number)
const server = await serve(positionals, { GRIDSCOPE_HOME: `.cache/look/home-${process.pid}` })
const browser = await chromium.launch(await browserOptions())
try {
  const page = await browser.newPage({
    viewport: { width, height },
    colorScheme: values.dark ? 'dark' : 'light',
  })
  page.setDefaultTimeout(15_000)
  page.on('console', (message) => console.log(`[${message.type()}] ${message.text()}`))
  page.on('pageerror', (error) => console.log(`[error] ${error.stack}`))
  await page.goto(server.url)
  const app = new WindowDriver(page)
  const shot = async (name: string): Promise<void> => {
    await app.settle()
    await page.screenshot({ path: `.cache/look/${name}.png` })
  }
  await app.settle()
  await new Function('app', 'page', 'shot', `return (async () => { ${values.do} })()`)(app, page, shot)
} finally {
  await browser.close()
  await server.stop()
}
