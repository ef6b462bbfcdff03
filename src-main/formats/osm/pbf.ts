// A PBF file is searched backwards: relations, then the ways that are needed, then only the nodes of those. So each
// block is inflated once, and nothing is kept of the rest of the map.
import { basename } from 'node:path'
import { concatenate, type Range } from '../../engine/arrays'
import { InputError } from '../../errors'
import { readBytes, type Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { memberIds, OsmNodePlaces, type Extract, type Selection } from './extract'
import {
  blobAt,
  PbfBlock,
  decoding,
  ELEMENT_KINDS,
  MOST_BLOCK_BYTES,
  searchBlocks,
  type Found,
  type Kind,
  type Search,
} from './pbf-block'
import { ProtobufMessage } from './protobuf'

const MOST_HEADER_BYTES = 2 ** 16
/** Below this, threads cost more than they save. */
const PARALLEL_BYTES = 2 ** 24
const BLOCKS_PER_PART = 64
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes']

function checkFeatures(header: ProtobufMessage, file: string): void {
  while (header.next()) {
    const feature = header.field === 4 ? header.message().text() : header.skip()
    if (feature && !KNOWN_FEATURES.includes(feature))
      throw new InputError(
        `The PBF file needs “${feature.slice(0, 60)}”, which is not read.`,
        'Open an extract of the map at one time, without its history.',
        { file },
      )
  }
}

/** Where the blocks of data lie. */
function dataBlobs(source: Source): Range[] {
  const blobs: Range[] = []
  for (let at = 0; at < source.size;) {
    const head = readBytes(source, at, at + 64)
    const length = head.readUInt32BE(0)
    if (length > MOST_HEADER_BYTES) throw new RangeError('A header is too long.')
    const start = at + 4 + length
    const header = new ProtobufMessage(
      length <= 60 ? head.subarray(4, 4 + length) : readBytes(source, at + 4, start),
    )
    let type = ''
    let size = NaN
    while (header.next())
      if (header.field === 1) type = header.message().text()
      else if (header.field === 3) size = header.unsigned()
      else header.skip()
    if (!(size <= MOST_BLOCK_BYTES && start + size <= source.size) || (at === 0 && type !== 'OSMHeader'))
      throw new RangeError('A block is cut short.')
    at = start + size
    if (type === 'OSMHeader') checkFeatures(blobAt(source, { start, end: at }), source.name)
    else if (type === 'OSMData') blobs.push({ start, end: at })
    else throw new RangeError('A block is of no known type.')
  }
  return blobs
}

/** The blocks that may hold each kind, if the file has nodes, ways and relations in that order. */
function sortedSpans(source: Source, blobs: Range[]): Record<Kind, Range> {
  const firstWith = (kind: Kind): number => {
    let low = 0
    for (let high = blobs.length; low < high;) {
      const middle = (low + high) >> 1
      const last = new PbfBlock(blobAt(source, blobs[middle])).kinds.at(-1) ?? 'node'
      if (ELEMENT_KINDS.indexOf(last) < ELEMENT_KINDS.indexOf(kind)) low = middle + 1
      else high = middle
    }
    return low
  }
  const [way, relation] = [firstWith('way'), firstWith('relation')]
  return {
    node: { start: 0, end: way + 1 },
    way: { start: way, end: relation + 1 },
    relation: { start: relation, end: blobs.length },
  }
}

async function* searchAll(search: Search, blobs: Range[], { compute }: ReadContext): AsyncIterable<Found> {
  const { source, kind } = search
  const parts = Array.from({ length: Math.ceil(blobs.length / BLOCKS_PER_PART) }, (_, part) =>
    blobs.slice(part * BLOCKS_PER_PART, (part + 1) * BLOCKS_PER_PART),
  )
  const workers = 'path' in source && source.size >= PARALLEL_BYTES && (compute?.local ?? compute)
  if (workers)
    yield* workers.stream(searchBlocks, search, parts, {
      label: `Reading the ${kind}s of ${basename(source.name)}`,
    })
  else for (const part of parts) yield searchBlocks.run(search, part)
}

export async function extractPbf(
  source: Source,
  selection: Selection,
  context: ReadContext,
): Promise<Extract> {
  const blobs = decoding(source.name, () => dataBlobs(source))

  /** Undefined if an element lies outside its span. Without spans, every block is searched for every kind. */
  async function extractWithin(spans?: Record<Kind, Range>): Promise<Extract | undefined> {
    const extract: Extract = { nodes: [], ways: [], relations: [], places: new OsmNodePlaces() }
    for (const kind of ELEMENT_KINDS.toReversed()) {
      const named = [
        memberIds(extract.relations, kind),
        ...(kind === 'node' ? extract.ways.map(({ nodes }) => nodes) : []),
      ]
      const search = { source, selection, kind, ids: concatenate(Float64Array, named).sort() }
      let block = spans?.[kind].start ?? 0
      for await (const found of searchAll(search, blobs.slice(block, spans?.[kind].end), context)) {
        for (const kinds of found.kinds) {
          if (spans && kinds.some((other) => block < spans[other].start || block >= spans[other].end))
            return undefined
          block++
        }
        for (const node of found.nodes) extract.nodes.push(node)
        for (const way of found.ways) extract.ways.push(way)
        for (const relation of found.relations) extract.relations.push(relation)
        const { places } = found
        for (let at = 0; at < places.length; at += 3)
          extract.places.add(places[at], places[at + 1], places[at + 2])
      }
    }
    return extract
  }

  return (
    (await extractWithin(decoding(source.name, () => sortedSpans(source, blobs)))) ??
    ((await extractWithin()) as Extract)
  )
}
