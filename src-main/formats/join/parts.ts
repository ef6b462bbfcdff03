// What the parts of a drawn line keep of the whole: a share of its length and its failures, and the devices at its ends.
import { sharedStart } from '../../grid/columns/text-builder'
import { attributeNamed } from '../../grid/columns/attributes'
import { deviceWord, FEEDER_COLUMNS, wordColumn } from '../../grid/feeders/device-columns'
import { devicesIn, isDevice, OPEN_AT, OPEN_AT_WORDS, openEndsIn } from '../../grid/feeders/device-words'
import type { Attribute, Routes } from '../../grid/grid'
import { asText } from '../assemble/merge'
import { routeMetres } from './place-index'

/** Lines with the columns of the whole lines that they are parts of. */
interface Parts {
  attributes: Attribute[]
  inService?: Uint8Array
  routes: Routes
}

const LENGTH_NAME = /^(shape_?leng|(route_?|line_?)?length|len(_k?m)?$|km$)/i

/** Each part's share of its line's length. The parts of a line of no length share alike. */
function sharesOf(routes: Routes, partOf: Int32Array): Float64Array {
  const shares = new Float64Array(partOf.length).fill(1)
  for (let first = 0, end = 1; first < partOf.length; first = end++) {
    while (partOf[end] === partOf[first]) end++
    if (end - first === 1) continue
    let metres = 0
    for (let part = first; part < end; part++) {
      shares[part] = routeMetres(routes, routes.offsets[part], routes.offsets[part + 1] - 1)
      metres += shares[part]
    }
    for (let part = first; part < end; part++)
      shares[part] = metres > 0 ? shares[part] / metres : 1 / (end - first)
  }
  return shares
}

/** Of a tie, only the parts with an open end stay open. */
function withOuterDevices<Lines extends Parts>(parts: Lines, partOf: Int32Array): Lines {
  const { deviceFrom, deviceTo, openAt } = FEEDER_COLUMNS
  const count = partOf.length
  const [from, to, marks] = [deviceFrom, deviceTo, openAt].map((name) => attributeNamed(parts, name))
  const sides = [from, to].map((cells) => cells && devicesIn(asText(cells)))
  if (!marks || !sides.some((codes) => codes?.some(isDevice))) return parts
  const isOuter = (part: number, side: number): boolean => partOf[side ? part + 1 : part - 1] !== partOf[part]
  const openEnds = openEndsIn(asText(marks))
  const inService = parts.inService && sharedStart(parts.inService, count)
  openEnds.forEach((ends, part) => {
    if (ends === OPEN_AT.none || ends > OPEN_AT.both || !inService) return
    openEnds[part] = ends & (Number(isOuter(part, 0)) + 2 * Number(isOuter(part, 1)))
    inService[part] = Number(openEnds[part] === OPEN_AT.none)
  })
  function deviceAt(part: number, side: number): string {
    const isOpen = openEnds[part] <= OPEN_AT.both && (openEnds[part] >> side) & 1
    const word = isOuter(part, side) ? deviceWord(sides[side]?.[part] ?? 0) : ''
    return word || (isOpen ? 'switch' : '')
  }
  const attributes = [
    ...parts.attributes.filter(({ values }) => ![from, to, marks].includes(values)),
    { name: deviceFrom, values: wordColumn(count, (part) => deviceAt(part, 0)) },
    { name: deviceTo, values: wordColumn(count, (part) => deviceAt(part, 1)) },
    { name: openAt, values: wordColumn(count, (part) => OPEN_AT_WORDS[openEnds[part]] ?? '') },
  ]
  return { ...parts, attributes, inService }
}

/** `partOf` gives each part's line, and a line's parts follow each other from its start to its end. */
export function asParts<Lines extends Parts>(parts: Lines, partOf: Int32Array): Lines {
  const shares = sharesOf(parts.routes, partOf)
  const attributes = parts.attributes.map(({ name, values }) => {
    const isShared = LENGTH_NAME.test(name) || name === FEEDER_COLUMNS.failuresPerYear
    if ('offsets' in values || !isShared) return { name, values }
    const shared = sharedStart(values, values.length)
    for (let part = 0; part < shared.length; part++) shared[part] *= shares[part]
    return { name, values: shared }
  })
  return withOuterDevices({ ...parts, attributes }, partOf)
}
