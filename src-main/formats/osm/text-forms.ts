// OpenStreetMap as XML, and as the JSON of Overpass. Elements come in any order, and may carry their geometry.
import { InputError } from '../../errors'
import type { Source } from '../bytes/source'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { readText } from '../text/encoding'
import { isObject, numberIn, parseJson, type JsonObject } from '../text/json'
import { walkXml } from '../text/xml'
import {
  isSelected,
  memberIds,
  noTags,
  OsmNodePlaces,
  type OsmExtract,
  type RelationMember,
  type Selection,
  type Tags,
  type Way,
} from './extract'

const objectsIn = (list: unknown): JsonObject[] => (Array.isArray(list) ? list.filter(isObject) : [])

function tagsIn(element: JsonObject): Tags {
  const tags = noTags()
  if (isObject(element.tags))
    for (const [key, value] of Object.entries(element.tags))
      if (typeof value !== 'object') tags[key] = `${value as string}`
  return tags
}

/** The tags of every way that is not selected. */
const NO_TAGS = noTags()

/** Gathers an extract from elements in the form that Overpass gives them in JSON. */
class Collector {
  private readonly extract: Omit<OsmExtract, 'ways'> = {
    nodes: [],
    relations: [],
    places: new OsmNodePlaces(),
  }
  /** Every way is kept, since a relation that comes later may name any. */
  private readonly ways = new Map<number, Way>()
  private readonly taken = new Set<string>()
  /** Points that come without an id get one far below any that an editor uses. */
  private lastMadeId = -(2 ** 40)

  constructor(
    private readonly selection: Selection,
    private readonly file: string,
  ) {}

  add(element: JsonObject, row?: number): void {
    const { type } = element
    if (type !== 'node' && type !== 'way' && type !== 'relation') return
    const id = numberIn(element.id)
    if (!Number.isInteger(id))
      throw new InputError(`A ${type} has no id.`, 'Export the map again.', { file: this.file, row })
    const tags = tagsIn(element)
    // A query may print an element twice, once without its tags.
    const isNew = isSelected(tags, this.selection) && !this.taken.has(`${type}${id}`)
    if (isNew) this.taken.add(`${type}${id}`)
    if (type === 'node') this.place(element, id)
    if (type === 'node' && isNew) this.extract.nodes.push({ id, tags })
    if (type === 'way' && (isNew || !this.ways.has(id)))
      this.ways.set(id, { id, tags: isNew ? tags : NO_TAGS, nodes: this.nodesOf(element) })
    if (type === 'relation' && isNew)
      this.extract.relations.push({ id, tags, members: this.membersOf(element) })
  }

  finish(): OsmExtract {
    const named = new Set(memberIds(this.extract.relations, 'way'))
    return {
      ...this.extract,
      ways: [...this.ways.values()].filter(({ id, tags }) => tags !== NO_TAGS || named.has(id)),
    }
  }

  private makeId(): number {
    this.lastMadeId--
    return this.lastMadeId
  }

  /** Notes where a point lies, and returns its id. */
  private place(point: unknown, id = this.makeId()): number {
    if (isObject(point)) this.extract.places.add(id, numberIn(point.lon), numberIn(point.lat))
    return id
  }

  private nodesOf({ nodes, geometry, center }: JsonObject): number[] {
    const ids = Array.isArray(nodes) ? nodes.map(numberIn) : []
    if (Array.isArray(geometry)) return geometry.map((point, at) => this.place(point, ids[at]))
    // The centre stands for an area whose nodes the file may lack.
    return center ? [...ids, NaN, this.place(center)] : ids
  }

  private membersOf({ members, center }: JsonObject): RelationMember[] {
    const listed = objectsIn(members).map((member): RelationMember => {
      const id = numberIn(member.ref)
      if (member.type === 'node') this.place(member, id)
      if (member.type === 'way' && member.geometry) this.add({ ...member, id })
      return {
        type: member.type as RelationMember['type'],
        id,
        role: typeof member.role === 'string' ? member.role : '',
      }
    })
    return center ? [...listed, { type: 'node', id: this.place(center), role: 'center' }] : listed
  }
}

function reportRemark(remark: unknown, file: string, { report }: ReadContext): void {
  if (typeof remark === 'string' && /error/i.test(remark))
    report(
      warning(
        'incomplete-query',
        { file },
        `The query did not finish, so the map may be incomplete: “${remark.trim().slice(0, 200)}”`,
      ),
    )
}

export async function extractJson(
  source: Source,
  selection: Selection,
  context: ReadContext,
): Promise<OsmExtract> {
  const answer = parseJson(await readText(source, context), source.name)
  const { elements, remark } = isObject(answer) ? answer : ({} as JsonObject)
  const collector = new Collector(selection, source.name)
  for (const element of objectsIn(elements)) collector.add(element)
  reportRemark(remark, source.name, context)
  return collector.finish()
}

/** An element or a member as it is gathered from XML, in the form that it has in JSON. */
interface XmlElement extends JsonObject {
  nodes?: number[]
  geometry?: unknown[]
  members?: XmlElement[]
  tags?: JsonObject
}

/** An `nd` gives a node's id, its place, or both. Once one has a place, `geometry` keeps in step with `nodes`. */
function addPoint(way: XmlElement, attributes: Record<string, string | undefined>): void {
  const { ref, lat } = attributes
  if (ref) {
    way.nodes ??= []
    way.nodes.push(Number(ref))
  }
  const hasGeometry = lat ?? way.geometry ?? !ref
  if (!hasGeometry) return
  const earlierPoints = (way.nodes?.length ?? 1) - 1
  way.geometry ??= new Array<unknown>(earlierPoints).fill(null)
  way.geometry.push(attributes)
}

export async function extractXml(
  source: Source,
  selection: Selection,
  context: ReadContext,
): Promise<OsmExtract> {
  const collector = new Collector(selection, source.name)
  let element: XmlElement = {}
  let row = 0
  await walkXml(source, context, {
    open(name, attributes, line) {
      if (name === 'tag') {
        element.tags ??= noTags()
        element.tags[attributes.k ?? ''] = attributes.v
      } else if (name === 'member') {
        element.members ??= []
        element.members.push({ ...attributes })
      } else if (name === 'nd') addPoint(element.members?.at(-1) ?? element, attributes)
      else if (name === 'center') element.center = attributes
      else if (name === 'node' || name === 'way' || name === 'relation') {
        const { id, lon, lat, action, visible } = attributes
        element = { type: action === 'delete' || visible === 'false' ? undefined : name, id, lon, lat }
        row = line
      }
    },
    close(name, text) {
      if (name === element.type) collector.add(element, row)
      if (name === 'remark') reportRemark(text, source.name, context)
    },
  })
  return collector.finish()
}
