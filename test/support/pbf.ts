// Writes OpenStreetMap's PBF, for tests and the benchmark.
import { deflateSync } from 'node:zlib'

export type Tags = Record<string, string>
export type Node = { id: number; lon: number; lat: number; tags?: Tags }
export type Way = { id: number; nodes: number[]; tags?: Tags }
export type Relation = { id: number; members: { type: string; ref: number; role: string }[]; tags?: Tags }

class Writer {
  private bytes = Buffer.allocUnsafe(64)
  private length = 0

  private room(more: number) {
    if (this.length + more > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], 2 * (this.length + more))
  }

  number(value: number) {
    this.room(10)
    for (; value > 127; value = Math.floor(value / 128)) this.bytes[this.length++] = (value & 127) | 128
    this.bytes[this.length++] = value
    return this
  }

  field(number: number, value: number | Buffer | Writer) {
    if (typeof value === 'number') return this.number(8 * number).number(value)
    const bytes = value instanceof Writer ? value.finish() : value
    this.number(8 * number + 2)
      .number(bytes.length)
      .room(bytes.length)
    this.length += bytes.copy(this.bytes, this.length)
    return this
  }

  finish() {
    return this.bytes.subarray(0, this.length)
  }
}

const packed = (values: number[]) => values.reduce((list, value) => list.number(value), new Writer())
const zigzag = (value: number) => (value < 0 ? -2 * value - 1 : 2 * value)
const differences = (values: number[]) =>
  packed(values.map((value, at) => zigzag(value - (at && values[at - 1]))))

function blob(type: string, content: Writer, level: number) {
  const raw = content.finish()
  const body = (
    level
      ? new Writer().field(2, raw.length).field(3, deflateSync(raw, { level }))
      : new Writer().field(1, raw)
  ).finish()
  const header = new Writer().field(1, Buffer.from(type)).field(3, body.length).finish()
  return Buffer.concat([Buffer.from([0, 0, 0, header.length]), header, body])
}

export const pbfHeader = (...features: string[]) =>
  blob(
    'OSMHeader',
    ['OsmSchema-V0.6', 'DenseNodes', ...features].reduce(
      (block, name) => block.field(4, Buffer.from(name)),
      new Writer(),
    ),
    0,
  )

/** At `level` 0 it is not packed. */
export function pbfBlock(
  { nodes = [] as Node[], ways = [] as Way[], relations = [] as Relation[] },
  level = 1,
) {
  const strings = new Map([['', 0]])
  const index = (text: string) => {
    if (!strings.has(text)) strings.set(text, strings.size)
    return strings.get(text)!
  }
  const element = (id: number, tags: Tags = {}) =>
    new Writer()
      .field(1, id)
      .field(2, packed(Object.keys(tags).map(index)))
      .field(3, packed(Object.values(tags).map(index)))
  const groups = [new Writer(), new Writer(), new Writer()]
  if (nodes.length > 0) {
    const degrees = (key: 'lon' | 'lat') => differences(nodes.map((node) => Math.round(node[key] * 1e7)))
    const tagList = new Writer()
    for (const { tags } of nodes) {
      for (const key in tags) tagList.number(index(key)).number(index(tags[key]))
      tagList.number(0)
    }
    const ids = differences(nodes.map(({ id }) => id))
    groups[0].field(
      2,
      new Writer().field(1, ids).field(8, degrees('lat')).field(9, degrees('lon')).field(10, tagList),
    )
  }
  for (const way of ways) groups[1].field(3, element(way.id, way.tags).field(8, differences(way.nodes)))
  for (const { id, tags, members } of relations) {
    const roles = packed(members.map(({ role }) => index(role)))
    const types = packed(members.map(({ type }) => ['node', 'way', 'relation'].indexOf(type)))
    groups[2].field(
      4,
      element(id, tags)
        .field(8, roles)
        .field(9, differences(members.map(({ ref }) => ref)))
        .field(10, types),
    )
  }
  const block = new Writer().field(
    1,
    [...strings.keys()].reduce((table, text) => table.field(1, Buffer.from(text)), new Writer()),
  )
  for (const group of groups) if (group.finish().length > 0) block.field(2, group)
  return blob('OSMData', block, level)
}
