import * as z from 'zod'
import { cutOf } from '../../engine/spectral/cuts'
import { nodeFlags, nodesById } from '../../grid/lookup'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { CUT_TERMS, cutViews } from '../shared/backbone/cut-views'
import { strengthParameter, strengths } from '../shared/backbone/strengths'
import { defineStudy } from '../study'

export default defineStudy({
  name: 'cut',
  title: 'Cut round an area',
  question: 'How strongly is an area tied to the rest of the grid?',
  group: 'Backbone',
  order: 4,
  example: 'grid --nodes E,F,G',
  method:
    'A line’s weight is its strength, and parallel lines add. The figures describe how the area is wired, not the power that its ties can carry.',
  terms: CUT_TERMS,
  parameters: z.object({
    nodes: z
      .array(z.string())
      .min(1)
      .meta({ label: 'Area', help: 'The nodes of the area; draw round them on the map.', picks: 'nodes' }),
    weight: strengthParameter,
  }),
  async run({ grid: load }, { nodes, weight }) {
    const grid = await load()
    const chosen = nodesById(grid, nodes, 'nodes')
    const inside = nodeFlags(grid, chosen)
    const edges = strengths(grid, weight)
    const { volume, cut, conductance } = cutOf(edges, inside)
    const { layer, table } = cutViews(grid, edges, inside, 'In the area')
    const size = new Set(chosen).size
    const isDefined = !Number.isNaN(conductance)
    return {
      headline: `The area of ${counted(size, 'node')} has a volume of ${formatNumber(volume)} and a cut of ${formatNumber(cut)}${isDefined ? `: a conductance of ${formatNumber(conductance)}` : ''}.`,
      notes: isDefined ? [] : ['It has no conductance, since one side has no lines.'],
      summary: { nodes: size, volume, cut, conductance: isDefined ? conductance : null },
      tables: () => [table],
      figures: () => ({ charts: [], layers: [layer] }),
    }
  },
})
