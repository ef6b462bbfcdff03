// Takes screenshots of the built window, to look at a view.
//   npx tsx build/look.ts [INPUT...] [--dark] [--size 1920x1080] --do 'STEPS'
// STEPS is JavaScript with `app` (see window-driver.ts), `page` and `shot`, which writes .cache/look/NAME.png:
//   --do 'await app.run("Attack", { "Random runs": "20" }); await shot("attack")'
import { parseArgs } from 'node:util'
import { withWindow } from './with-window'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dark: { type: 'boolean' },
    size: { type: 'string', default: '1280x720' },
    do: { type: 'string', default: 'await shot("window")' },
  },
})
const [width, height] = values.size.split('x').map(Number)
await withWindow(positionals, { width, height, dark: values.dark }, (app) => {
  const shot = async (name: string): Promise<void> => {
    await app.settle()
    await app.page.screenshot({ path: `.cache/look/${name}.png` })
  }
  return new Function('app', 'page', 'shot', `return (async () => { ${values.do} })()`)(app, app.page, shot)
})
