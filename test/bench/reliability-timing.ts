// Times `reliability` without the reading of the file, as OpenDSS's RelCalc is timed: MASTER REPEATS
import { readGrid } from '../../src-main/formats/import/read-grid'
import reliability from '../../src-main/studies/reliability/reliability.study'
import { runStudy } from '../../src-main/studies/run-study'

const [master, repeats] = process.argv.slice(2)
const grid = await readGrid([master])
const runs = []
for (let run = 0; run < Number(repeats); run++) {
  // What was derived from a grid is kept with it, so each run gets a new one.
  const fresh = { ...grid, nodes: { ...grid.nodes }, lines: { ...grid.lines } }
  const start = performance.now()
  const { summary } = await runStudy(reliability, {}, { grid: fresh })
  runs.push({ ...summary, seconds: (performance.now() - start) / 1000 })
}
console.log(JSON.stringify(runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1]))
