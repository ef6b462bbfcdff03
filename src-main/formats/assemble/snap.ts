import Flatbush from 'flatbush'
import { concatenate, extent } from '../../engine/arrays'
import { UnionFind } from '../../engine/graph/union-find'
import { chordOfKm, unitVectors, type Places } from '../../engine/spatial/sphere'
import type { Routes } from '../../grid/grid'
import { findId, type IdInterner } from '../../grid/id-index'
import { textAt } from '../../grid/text-column'
import { convertColumn } from '../table/columns'
import { TextBuilder } from '../../grid/text-builder'
import { option, phrase } from '../../messages'
import { counted } from '../../results/wording'
import type { ReadContext } from '../read-context'
import { flaggedAmong, warning } from './concern'
import type { LinePiece } from './line-tables'
import type { NodePiece } from './node-tables'

const DEFAULT_SNAP_METRES = 1

/** For each place, the others within `chord`, with their squared distances. */
function neighbourSearch(
  places: Places,
  chord: number,
): (point: number, visit: (other: number, distance: number) => void) => void {
  const vectors = unitVectors(places).map((value) => (Number.isNaN(value) ? 9 : value))
  const spread = [0, 1, 2]
    .map((axis) => extent(vectors.filter((value, at) => at % 3 === axis && value < 9)))
    .map(([low, high]) => high - low)
  // A box on the two widest axes holds every neighbour, across any meridian.
  const [u, v] = [0, 1, 2].sort((a, b) => spread[b] - spread[a])
  const index = new Flatbush(places.lon.length)
  for (let at = 0; at < vectors.length; at += 3) index.add(vectors[at + u], vectors[at + v])
  index.finish()
  return (point, visit) => {
    const [x, y] = [vectors[3 * point + u], vectors[3 * point + v]]
    for (const other of index.search(x - chord, y - chord, x + chord, y + chord)) {
      let distance = 0
      for (let axis = 0; axis < 3; axis++)
        distance += (vectors[3 * point + axis] - vectors[3 * other + axis]) ** 2
      if (distance <= chord * chord) visit(other, distance)
    }
  }
}

/**
 * Gives ends to lines that have only routes. An end goes to the nearest of the `known` nodes within the snap distance.
 * The other ends join transitively, and each group that reaches no known node becomes a new one.
 */
export function snapEnds(
  pieces: LinePiece[],
  known: Places,
  ids: IdInterner,
  context: ReadContext,
): NodePiece {
  const metres = context.options.snap ?? DEFAULT_SNAP_METRES
  const first = ids.count
  const endsOf = (key: 'lon' | 'lat'): Float64Array[] =>
    pieces.map(({ count, routes }) => {
      const { offsets, [key]: values } = routes as Routes
      return new Float64Array(2 * count).map(
        (_, end) => values[end % 2 ? offsets[(end + 1) / 2] - 1 : offsets[end / 2]],
      )
    })
  const [lon, lat] = (['lon', 'lat'] as const).map((key) =>
    concatenate(Float64Array, [known[key], ...endsOf(key)]),
  )
  const near = neighbourSearch({ lon, lat }, chordOfKm(metres / 1000))
  const groups = new UnionFind(lon.length)
  const nodeOf = new Int32Array(lon.length).fill(-1)
  const twinOf = new Int32Array(lon.length).fill(-1)
  for (let end = first; end < lon.length; end++) {
    let least = Infinity
    if (twinOf[end] >= 0) nodeOf[end] = nodeOf[twinOf[end]]
    else
      near(end, (other, distance) => {
        if (other >= first) groups.union(end, other)
        else if (distance < least) [least, nodeOf[end]] = [distance, other]
        if (other > end && distance === 0) twinOf[other] = end
      })
  }
  const groupNode = new Int32Array(lon.length).fill(-1)
  for (let end = lon.length - 1; end >= first; end--)
    if (nodeOf[end] >= 0) groupNode[groups.find(end)] = nodeOf[end]
  const founders: number[] = []
  for (let end = first; end < lon.length; end++) {
    const group = groups.find(end)
    if (groupNode[group] < 0) groupNode[group] = first + founders.push(end) - 1
    if (nodeOf[end] < 0) nodeOf[end] = groupNode[group]
  }
  let end = first
  for (const { count, from, to } of pieces)
    for (let line = 0; line < count; line++) [from[line], to[line]] = [nodeOf[end++], nodeOf[end++]]

  const names = new TextBuilder()
  for (let number = 1; names.count < founders.length; number++)
    if (first === 0 || findId(ids, `J${number}`) < 0) names.add(first ? `J${number}` : String(number))
  ids.internInPlace(convertColumn(names.finish(), 'id', 'point'))

  const file = pieces[0].origin?.files[0].name ?? ''
  const dangling = flaggedAmong(
    ids.count,
    (node) => node >= first && groups.sizeOf(founders[node - first]) === 1,
  )
  context.report({
    ...warning(
      'snapped',
      { file },
      `The lines have no end columns, so ends within ${metres} m were joined, which made ${counted(founders.length, 'node')}.`,
    ),
    severity: 'note',
  })
  if (dangling.count)
    context.report(
      warning(
        'dangling-ends',
        { file },
        phrase`${counted(dangling.count, 'dangling end')} with nothing else within ${metres} m: ${dangling.named((node) => textAt(ids.ids, node))}. If they should meet, raise ${option('snap')}.`,
        { nodes: dangling.items },
      ),
    )
  const placeOf = (values: Float64Array): Float64Array =>
    concatenate(Float64Array, [founders.map((founder) => values[founder])])
  return {
    placing: first,
    first,
    files: [{ name: file, first }],
    lon: placeOf(lon),
    lat: placeOf(lat),
    attributes: [],
  }
}
