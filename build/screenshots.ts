// Remakes the manual's pictures from the synthetic samples: npm run screenshots
import { withWindow } from './with-window'

await withWindow([], { width: 1440, height: 860, dark: false }, async (app) => {
  const shot = async (name: string): Promise<void> => {
    await app.page.mouse.move(0, 0)
    await app.page.screenshot({ path: `docs/images/${name}.png` })
  }
  await app.openSample('Transmission grid')
  await shot('attack')
  await app.run('Reinforcement', { 'New lines': '3', 'Longest line (km)': '100' })
  await shot('reinforce')
  await app.closeGrid()
  await app.openSample('Town feeders')
  await shot('reliability')
  await app.closeGrid()
  await app.openSample('Town outage log')
  await shot('outages')
  await app.closeGrid()
  await app.button('Dark theme').click()
  await app.openSample('Electrical')
  await shot('powerflow')
})
