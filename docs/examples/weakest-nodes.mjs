// Prints the nodes whose loss cuts 60% of a grid's connections: node weakest-nodes.mjs GRID
import { readGrid, runStudy } from 'gridscope'

const grid = await readGrid(process.argv[2])
const attack = await runStudy('attack', grid, { strategy: ['cascading'], stopAt: 0.6 })
console.log(attack.headline)
for (const { step, node, loss } of attack.table('curves')) console.log(step, node, loss)
