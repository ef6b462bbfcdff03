// One block of a PBF file. The field numbers are those of OpenStreetMap's fileformat.proto and osmformat.proto.
import { inflateSync } from 'node:zlib'
import type { Range } from '../../engine/arrays'
import { InputError } from '../../errors'
import { defineTask } from '../../task'
import { readBytes, type Source } from '../bytes/source'
import {
  isSelected,
  lowerBound,
  noTags,
  type OsmExtract,
  type RelationMember,
  type Selection,
  type Tags,
} from './extract'
import { ProtobufMessage } from './protobuf'

export const ELEMENT_KINDS = ['node', 'way', 'relation'] as const
export type Kind = (typeof ELEMENT_KINDS)[number]

/** The format's own limit, packed or not. */
export const MOST_BLOCK_BYTES = 2 ** 25

/** The kind of element that each field of a PrimitiveGroup holds. Field 2 holds dense nodes. */
const GROUP_KINDS: (Kind | undefined)[] = [undefined, 'node', 'node', 'way', 'relation']
/** A difference of 1 between two ids, in zigzag coding. */
const STEP_OF_ONE = 2
const EMPTY = new ProtobufMessage(Buffer.alloc(0))

/** Turns what decoding or inflating throws into a message. */
export function refusingDamage<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof RangeError) && !(error as NodeJS.ErrnoException).code?.startsWith('Z_'))
      throw error
    throw new InputError('The PBF file is damaged or cut short.', 'Copy or download it again.', { file })
  }
}

let scratch: Buffer | undefined

/** What a blob holds. The message may lie in `scratch`, so it is valid only until the next blob is read. */
export function blobAt(source: Source, { start, end }: Range): ProtobufMessage {
  if (!scratch || scratch.length < end - start) scratch = Buffer.allocUnsafeSlow(2 * (end - start))
  const blob = new ProtobufMessage(readBytes(source, start, end, scratch))
  const parts = blob.copy().parts()
  const { 1: raw, 3: packed } = parts
  if (raw) return raw
  // Fields 4 to 7 hold data packed with LZMA, bzip2, LZ4 or Zstandard.
  if (!packed && parts.slice(4, 8).some(Boolean))
    throw new InputError(
      'The PBF file is not packed with zlib.',
      'Convert it, for example with osmium cat.',
      { file: source.name },
    )
  let size = 0
  while (blob.next())
    if (blob.field === 2) size = blob.unsigned()
    else blob.skip()
  const chunkSize = Math.min(MOST_BLOCK_BYTES, size + 64)
  return new ProtobufMessage(
    inflateSync((packed ?? EMPTY).rest(), { chunkSize, maxOutputLength: MOST_BLOCK_BYTES }),
  )
}

/** Asks for the elements of one kind that are selected, or are among the sorted `ids`. */
export interface Search {
  source: Source
  selection: Selection
  kind: Kind
  ids: Float64Array
}

export interface Found extends Omit<OsmExtract, 'places'> {
  /** id, lon, lat, id… */
  places: number[]
  /** The kinds of element in each block. */
  kinds: Kind[][]
}

type Parts = ReturnType<ProtobufMessage['parts']>

export class PbfBlock {
  private readonly strings: ProtobufMessage[] = []
  private readonly groups: { kind: Kind; isDense: boolean; message: ProtobufMessage }[] = []
  private nanodegrees = 100
  private lonOffset = 0
  private latOffset = 0

  constructor(block: ProtobufMessage) {
    while (block.next())
      if (block.field === 1)
        for (const table = block.message(); table.next();) this.strings.push(table.message())
      else if (block.field === 2) this.addGroup(block.message())
      else if (block.field === 17) this.nanodegrees = block.unsigned()
      else if (block.field === 19) this.latOffset = block.integer()
      else if (block.field === 20) this.lonOffset = block.integer()
      else block.skip()
  }

  get kinds(): Kind[] {
    return ELEMENT_KINDS.filter((kind) => this.groups.some((group) => group.kind === kind))
  }

  search(search: Search, found: Found): void {
    const keys = Object.keys(search.selection)
      .map((key) => this.strings.findIndex((text) => text.is(key)))
      .filter((key) => key >= 0)
    if (keys.length === 0 && search.ids.length === 0) return
    for (const { kind, isDense, message } of this.groups) {
      if (kind !== search.kind) continue
      while (message.next())
        if (isDense) this.searchDense(message.message(), keys, search, found)
        else this.searchElement(message.message(), keys, search, found)
    }
  }

  private addGroup(message: ProtobufMessage): void {
    const first = message.copy()
    const kind = first.next() && GROUP_KINDS[first.field]
    if (kind) this.groups.push({ kind, isDense: first.field === 2, message })
  }

  private text(at: number): string {
    if (!(at < this.strings.length)) throw new RangeError('There is no such string.')
    return this.strings[at].text()
  }

  private tagsOf(keys: number[], values: number[]): Tags {
    const tags = noTags()
    for (let at = 0; at < keys.length; at++) tags[this.text(keys[at])] = this.text(values[at])
    return tags
  }

  private addPlace({ places }: Found, id: number, lon: number, lat: number): void {
    places.push(
      id,
      1e-9 * (this.lonOffset + this.nanodegrees * lon),
      1e-9 * (this.latOffset + this.nanodegrees * lat),
    )
  }

  /** The selected nodes of a dense group, by position. Each node's keys and values end with a 0. */
  private selectedIn(list: ProtobufMessage, wanted: number[], selection: Selection): Map<number, Tags> {
    const selected = new Map<number, Tags>()
    for (let node = list.skipRun(0); !list.isDone; node += 1 + list.skipRun(0)) {
      const keys: number[] = []
      const values: number[] = []
      for (let key = list.unsigned(); key !== 0; key = list.unsigned()) {
        keys.push(key)
        values.push(list.unsigned())
      }
      const tags = keys.some((key) => wanted.includes(key)) && this.tagsOf(keys, values)
      if (tags && isSelected(tags, selection)) selected.set(node, tags)
    }
    return selected
  }

  /** Dense nodes are lists of differences. The coordinates are summed only as far as a wanted node needs. */
  private searchDense(
    dense: ProtobufMessage,
    keys: number[],
    { ids, selection }: Search,
    found: Found,
  ): void {
    const { 1: idList = EMPTY, 8: latList = EMPTY, 9: lonList = EMPTY, 10: tagList = EMPTY } = dense.parts()
    const selected = this.selectedIn(keys.length > 0 ? tagList : EMPTY, keys, selection)
    const positions = [...selected.keys(), Infinity]
    let lon = 0
    let lat = 0
    // How many nodes' coordinates have been summed.
    let placed = 0
    // Ids nearly always ascend, so the next wanted one is looked up only when it has been passed.
    let nextWanted = -Infinity
    for (let node = 0, id = 0, next = 0; !idList.isDone; node++) {
      const step = idList.signed()
      id += step
      if (id > nextWanted || step < 0) nextWanted = ids[lowerBound(ids, id)] ?? Infinity
      if (id !== nextWanted && node !== positions[next]) {
        const passed = idList.skipRun(STEP_OF_ONE, Math.min(nextWanted - id, positions[next] - node) - 1)
        id += passed
        node += passed
        continue
      }
      lon += lonList.sumOf(node + 1 - placed)
      lat += latList.sumOf(node + 1 - placed)
      placed = node + 1
      this.addPlace(found, id, lon, lat)
      if (node !== positions[next]) continue
      found.nodes.push({ id, tags: selected.get(node) as Tags })
      next++
    }
  }

  private searchElement(
    element: ProtobufMessage,
    wanted: number[],
    { kind, ids, selection }: Search,
    found: Found,
  ): void {
    let id = NaN
    let hasKey = false
    while (element.next() && element.field <= 2)
      if (element.field === 1) id = kind === 'node' ? element.signed() : element.integer()
      else hasKey = element.listsAny(wanted)
    const isNamed = ids[lowerBound(ids, id)] === id
    if (!hasKey && !isNamed) return
    const parts = element.copy().parts()
    const { 2: keys = EMPTY, 3: values = EMPTY } = parts
    const tags = this.tagsOf(keys.numbers(), values.numbers())
    if (!isNamed && !isSelected(tags, selection)) return
    if (kind === 'way') this.addWay(found, id, tags, parts)
    else if (kind === 'relation') found.relations.push({ id, tags, members: this.membersIn(parts) })
    else {
      this.placePlainNode(found, id, element.copy())
      if (isSelected(tags, selection)) found.nodes.push({ id, tags })
    }
  }

  private addWay(found: Found, id: number, tags: Tags, parts: Parts): void {
    const { 8: nodeList = EMPTY, 9: latList = EMPTY, 10: lonList = EMPTY } = parts
    const nodes = nodeList.sums()
    found.ways.push({ id, tags, nodes })
    // osmium's add-locations-to-ways puts the places here, and drops the nodes.
    const lat = latList.sums()
    const lon = lonList.sums()
    for (let at = 0; at < lat.length; at++) this.addPlace(found, nodes[at], lon[at], lat[at])
  }

  private membersIn(parts: Parts): RelationMember[] {
    const { 8: roleList = EMPTY, 9: idList = EMPTY, 10: typeList = EMPTY } = parts
    const roles = roleList.numbers()
    const types = typeList.numbers()
    return idList.sums().map((id, at) => ({ type: ELEMENT_KINDS[types[at]], id, role: this.text(roles[at]) }))
  }

  private placePlainNode(found: Found, id: number, node: ProtobufMessage): void {
    let lon = NaN
    let lat = NaN
    while (node.next())
      if (node.field === 8) lat = node.signed()
      else if (node.field === 9) lon = node.signed()
      else node.skip()
    this.addPlace(found, id, lon, lat)
  }
}

export const searchBlocks = defineTask('osm.searchBlocks', (search: Search, blobs: Range[]): Found => {
  const found: Found = { nodes: [], ways: [], relations: [], places: [], kinds: [] }
  for (const blob of blobs)
    refusingDamage(search.source.name, () => {
      const block = new PbfBlock(blobAt(search.source, blob))
      found.kinds.push(block.kinds)
      block.search(search, found)
    })
  return found
})
