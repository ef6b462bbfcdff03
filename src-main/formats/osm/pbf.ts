// A PBF file is searched backwards: relations, then the ways that are needed, then only the nodes of those. So each
// block is inflated once, and nothing is kept of the rest of the map.
import { basename } from 'node:path'
import { concatenate, type Range } from '../../engine/arrays'
import { InputError } from '../../errors'
import { readBytes, type Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { memberIds, OsmNodePlaces, type OsmExtract, type Selection } from './extract'
import {
  blobAt,
  PbfBlock,
  ELEMENT_KINDS,
  MOST_BLOCK_BYTES,
  refusingDamage,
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
const REQUIRED_FEATURES_FIELD = 4
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes']

function checkFeatures(header: ProtobufMessage, file: string): void {
  while (header.next()) {
    if (header.field !== REQUIRED_FEATURES_FIELD) {
      header.skip()
      continue
    }
    const feature = header.message().text()
    if (feature && !KNOWN_FEATURES.includes(feature))
      throw new InputError(
        `The PBF file needs “${feature.slice(0, 60)}”, which is not read.`,
        'Open an extract of the map at one time, without its history.',
        { file },
      )
  }
}

/** Reads the header at `at`, and gives the type, the start and the size of the blob after it. */
function blobHeaderAt(source: Source, at: number): { type: string; start: number; size: number } {
  // Nearly every header fits in one short read, together with its length.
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
  return { type, start, size }
}

/** Where the blocks of data lie. */
function dataBlobs(source: Source): Range[] {
  const blobs: Range[] = []
  for (let at = 0; at < source.size;) {
    const { type, start, size } = blobHeaderAt(source, at)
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
function blocksByKind(source: Source, blobs: Range[]): Record<Kind, Range> {
  const firstWith = (kind: Kind): number => {
    let low = 0
    let high = blobs.length
    while (low < high) {
      const middle = (low + high) >> 1
      const last = new PbfBlock(blobAt(source, blobs[middle])).kinds.at(-1) ?? 'node'
      if (ELEMENT_KINDS.indexOf(last) < ELEMENT_KINDS.indexOf(kind)) low = middle + 1
      else high = middle
    }
    return low
  }
  const way = firstWith('way')
  const relation = firstWith('relation')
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

function addFound(extract: OsmExtract, { nodes, ways, relations, places }: Found): void {
  for (const node of nodes) extract.nodes.push(node)
  for (const way of ways) extract.ways.push(way)
  for (const relation of relations) extract.relations.push(relation)
  for (let at = 0; at < places.length; at += 3) extract.places.add(places[at], places[at + 1], places[at + 2])
}

/** The sorted ids of the elements of one kind that the relations and ways found so far name. */
function idsNamedIn({ relations, ways }: OsmExtract, kind: Kind): Float64Array {
  const nodesOfWays = kind === 'node' ? ways.map(({ nodes }) => nodes) : []
  return concatenate(Float64Array, [memberIds(relations, kind), ...nodesOfWays]).sort()
}

export async function extractPbf(
  source: Source,
  selection: Selection,
  context: ReadContext,
): Promise<OsmExtract> {
  const blobs = refusingDamage(source.name, () => dataBlobs(source))

  /** Searches each kind's range of blocks. Undefined if an element turns up outside the range of its kind. */
  async function extractWithin(ranges: Record<Kind, Range>): Promise<OsmExtract | undefined> {
    const extract: OsmExtract = { nodes: [], ways: [], relations: [], places: new OsmNodePlaces() }
    for (const kind of ELEMENT_KINDS.toReversed()) {
      const search = { source, selection, kind, ids: idsNamedIn(extract, kind) }
      let block = ranges[kind].start
      for await (const found of searchAll(search, blobs.slice(block, ranges[kind].end), context)) {
        for (const kinds of found.kinds) {
          if (kinds.some((other) => block < ranges[other].start || block >= ranges[other].end))
            return undefined
          block++
        }
        addFound(extract, found)
      }
    }
    return extract
  }

  const ifSorted = await extractWithin(refusingDamage(source.name, () => blocksByKind(source, blobs)))
  if (ifSorted) return ifSorted
  const everyBlock = { start: 0, end: blobs.length }
  return (await extractWithin({ node: everyBlock, way: everyBlock, relation: everyBlock })) as OsmExtract
}
