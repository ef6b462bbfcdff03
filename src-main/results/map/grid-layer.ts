import type { Grid } from '../../grid/grid'
import type { Layer, Paint, Scale } from '../layer'
import type { Colour } from '../palette'
import { formatNumber } from '../sentences/phrases'

const BANDS: { from: number; colour: Colour; weight: number }[] = [
  { from: 0, colour: 'yellow', weight: 0.8 },
  { from: 60, colour: 'sky', weight: 0.8 },
  { from: 125, colour: 'blue', weight: 0.9 },
  { from: 200, colour: 'green', weight: 1 },
  { from: 260, colour: 'orange', weight: 1.1 },
  { from: 370, colour: 'red', weight: 1.2 },
  { from: 450, colour: 'purple', weight: 1.4 },
]

const PLAIN = { colour: 'blue', weight: 1 } as const

const bandOf = (kv: number): number => (kv > 0 ? BANDS.findLastIndex(({ from }) => kv >= from) : -1)

/** The least and greatest voltage in each band, and whether any item has no voltage. */
function bandRanges(columns: Float64Array[]): { ranges: number[][]; someUnknown: boolean } {
  const ranges = BANDS.map(() => [Infinity, -Infinity])
  let someUnknown = false
  for (const voltages of columns)
    for (const kv of voltages) {
      const range = ranges[bandOf(kv)]
      if (range) {
        range[0] = Math.min(range[0], kv)
        range[1] = Math.max(range[1], kv)
      } else someUnknown = true
    }
  return { ranges, someUnknown }
}

/** The grid itself, coloured by voltage where it has any. A line without a voltage takes the lower of its ends'. */
export function gridLayer({ nodes, lines }: Grid): Layer {
  const nodeKv = nodes.voltageKv ?? new Float64Array(nodes.count)
  const lineKv = new Float64Array(lines.count)
  for (let line = 0; line < lines.count; line++)
    lineKv[line] = lines.voltageKv?.[line] || Math.min(nodeKv[lines.from[line]], nodeKv[lines.to[line]])

  const { ranges, someUnknown } = bandRanges([nodeKv, lineKv])
  const used = BANDS.map((_, band) => band).filter((band) => ranges[band][1] > 0)
  const classes = used.map((band) => {
    const [low, high] = ranges[band].map((kv) => formatNumber(kv))
    return {
      label: low === high ? `${low} kV` : `${low}–${high} kV`,
      ...(used.length === 1 ? PLAIN : { colour: BANDS[band].colour, weight: BANDS[band].weight }),
    }
  })
  if (used.length === 0) classes.push({ label: 'Nodes and lines', ...PLAIN })
  else if (someUnknown) classes.unshift({ label: 'Not given', colour: 'grey', weight: 0.8 })

  const scale: Scale = { kind: 'classes', classes }
  const title = used.length ? 'Voltage' : 'Grid'
  const paint = (voltages: Float64Array): Paint => {
    const values = new Uint8Array(voltages.length)
    // "Not given" comes first, and takes the items whose band is −1.
    if (used.length)
      for (let i = 0; i < values.length; i++)
        values[i] = used.indexOf(bandOf(voltages[i])) + Number(someUnknown)
    return { title, values, scale }
  }
  return { id: 'grid', title, nodes: paint(nodeKv), lines: paint(lineKv) }
}
