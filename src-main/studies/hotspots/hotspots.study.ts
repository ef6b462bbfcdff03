import { OPTIMISED_TERM } from '../shared/attack/parameters'
import { recordedActions } from '../shared/failed-set/figures'
import { kindOfGrid } from '../shared/kind-of-grid'
import { lacksLines, lacksPlaces } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { analyseHotspots } from './analysis'
import { hotspotsLayers } from './figures'
import { hotspotsParameters } from './parameters'
import { hotspotsSentences } from './sentences'
import { hotspotsFindings, hotspotsSummary } from './summary'
import { hotspotsTables } from './tables'

const USUAL_ATTACKS = {
  feeders: undefined,
  supply: { recorded: undefined, aim: 'load', level: 0.25 },
  layout: { recorded: undefined },
} as const

export default defineStudy({
  name: 'hotspots',
  title: 'Hotspots',
  question: 'Where do failures gather?',
  group: 'Failure',
  order: 2,
  example: 'grid --strategy optimised --table corridors --out corridors.csv',
  method:
    'Nodes are grouped into hexagonal cells, and an area is a cell with its six neighbours. The optimised attack meets many sets that are nearly as good as its best, and the areas in which they take most nodes are the corridors. Apart from that, an area is a hotspot if it holds more of one set’s nodes than its number of nodes explains, by an exact test that allows 5% false discoveries; hotspots that touch are merged. A dense city is therefore no hotspot in itself. The interruptions of an outage log count as often as they happened, and are set against the area’s km of line, or else its customers or nodes. The outlines depend on the size of the cells.',
  terms: {
    Corridor:
      'An area that many different attacks cross, because few lines there hold large parts of the grid together.',
    Hotspot:
      'An area with significantly more attacked or listed nodes than its number of nodes explains, or more interruptions than its length of line does.',
    'Gi*':
      'The Getis-Ord statistic: by how many standard deviations an area’s count exceeds what chance would give.',
    'p-value': 'How often chance alone would put at least this many there.',
    ...OPTIMISED_TERM,
    ...TERMS.cascadingAttack,
  },
  parameters: hotspotsParameters,
  lacks: lacksPlaces,
  suggested: ({ log }) => ({ scenario: 'optimised' as const, ...(log && { recorded: true }) }),
  report: {
    topic: 'Where the weak places lie',
    caveat: 'The weak places are marked by area, so their order and outlines are approximate.',
    rank: 50,
    usual: (grid) => (lacksLines(grid) ? undefined : USUAL_ATTACKS[kindOfGrid(grid)]),
    compared: true,
  },
  async run(context, choices) {
    const analysis = await analyseHotspots(context, choices)
    return {
      ...hotspotsSentences(analysis, choices.level),
      summary: hotspotsSummary(analysis),
      findings: () => hotspotsFindings(analysis),
      tables: () => hotspotsTables(analysis),
      figures: () => ({
        charts: [],
        layers: hotspotsLayers(analysis),
        actions: recordedActions('hotspots', analysis.failed, choices),
      }),
    }
  },
})
