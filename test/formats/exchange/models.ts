// Small synthetic models. The electrical ones are all the same: 50 MW drawn over 40 Ω from 200 kV.
import { pbfBlock, pbfHeader, type Node, type Relation, type Way } from '../../support/pbf'

type Cells = Record<string, unknown>

export function pandapower(tables: Record<string, Cells[]>, more: Cells = {}) {
  const frame = (rows: Cells[]) => {
    const columns = [...new Set(rows.flatMap(Object.keys))].filter((name) => name !== 'index')
    const data = rows.map((row) => columns.map((name) => row[name] ?? null))
    const _object = JSON.stringify({ columns, index: rows.map(({ index }, at) => index ?? at), data })
    return { _module: 'pandas.core.frame', _class: 'DataFrame', _object, orient: 'split' }
  }
  const frames = Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, frame(rows)]))
  return JSON.stringify({
    _module: 'pandapower.auxiliary',
    _class: 'pandapowerNet',
    _object: { ...frames, version: '3.0.0', ...more },
  })
}

const point = (...coordinates: number[]) => JSON.stringify({ type: 'Point', coordinates })

export const NET = {
  bus: [
    { index: 3, name: 'North', vn_kv: 200, geo: point(35.5, 34.5) },
    { index: 7, name: 'South', vn_kv: 200, geo: point(35.5, 33.6) },
  ],
  ext_grid: [{ bus: 3, vm_pu: 1 }],
  line: [
    { from_bus: 3, to_bus: 7, length_km: 100, r_ohm_per_km: 0, x_ohm_per_km: 0.8, parallel: 2, max_i_ka: 1 },
  ],
  load: [{ bus: 7, p_mw: 100, q_mvar: 0, scaling: 0.5 }],
}

export const PYPSA = {
  'network.csv': 'name,pypsa_version,srid\nTwo,1.0.0,4326\n',
  'snapshots.csv': ',snapshot\n0,2030-01-01 00:00:00\n1,2030-01-01 01:00:00\n',
  'buses.csv': 'name,v_nom,x,y\nNorth,200,35.5,34.5\nSouth,200,35.5,33.6\n',
  'lines.csv': 'name,bus0,bus1,x,s_nom\nL,North,South,40,300\n',
  'generators.csv': 'name,bus,control,p_nom\nG,North,Slack,300\n',
  'loads.csv': 'name,bus\n1,South\n',
  'loads-p_set.csv': ',1\n0,50\n1,120\n',
}

/** A value that starts with # refers to an object, and an id that does adds to one. */
export function cim(type: string, id: string, values: Record<string, string | number | boolean> = {}) {
  const properties = Object.entries(values).map(([key, value]) =>
    /^(#|http)/.test(`${value}`)
      ? `<cim:${type}.${key} rdf:resource="${`${value}`.replace(/^#/, '#_')}"/>`
      : `<cim:${type}.${key}>${value}</cim:${type}.${key}>`,
  )
  return `<cim:${type} ${id[0] === '#' ? `rdf:about="#_${id.slice(1)}"` : `rdf:ID="_${id}"`}>${properties.join('')}</cim:${type}>\n`
}

export const profile = (name: string, ...objects: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:${name}"><md:Model.profile>http://iec.ch/TC57/ns/CIM/${name}-EU/3.0</md:Model.profile></md:FullModel>
${objects.join('')}</rdf:RDF>`

export const terminals = (equipment: string, ...nodes: string[]) =>
  nodes
    .map((node, at) =>
      cim('Terminal', `${equipment}${at + 1}`, {
        ConductingEquipment: `#${equipment}`,
        ConnectivityNode: `#${node}`,
        sequenceNumber: at + 1,
      }),
    )
    .join('')

/** Node-breaker: the load lies behind a breaker. */
export const cgmes = (equipment = '', state = '') => ({
  'two_BD.xml': profile('EquipmentBoundary', cim('BaseVoltage', 'kv', { nominalVoltage: 200 })),
  'two_EQ.xml': profile(
    'CoreEquipment',
    ...['north', 'south'].flatMap((name) => [
      cim('Substation', name, { name }),
      cim('VoltageLevel', `${name}200`, { BaseVoltage: '#kv', Substation: `#${name}` }),
    ]),
    ...Object.entries({ a: 'north', b: 'south', c: 'south' }).map(([id, name]) =>
      cim('ConnectivityNode', id, { ConnectivityNodeContainer: `#${name}200` }),
    ),
    cim('ACLineSegment', 'line', { r: 0, x: 40 }) + terminals('line', 'a', 'b'),
    cim('OperationalLimitSet', 'limits', { Terminal: '#line1' }) +
      cim('CurrentLimit', 'limit', { OperationalLimitSet: '#limits', normalValue: 1000 }),
    cim('Breaker', 'breaker') + terminals('breaker', 'b', 'c'),
    cim('EnergyConsumer', 'load') + terminals('load', 'c'),
    cim('SynchronousMachine', 'unit', { RegulatingControl: '#avr' }) + terminals('unit', 'a'),
    cim('RegulatingControl', 'avr', {
      Terminal: '#unit1',
      mode: 'http://iec.ch/TC57/CIM100#RegulatingControlModeKind.voltage',
    }),
    equipment,
  ),
  'two_SSH.xml': profile(
    'SteadyStateHypothesis',
    cim('EnergyConsumer', '#load', { p: 50, q: 0 }),
    cim('SynchronousMachine', '#unit', { p: -50, q: 0, referencePriority: 1 }),
    cim('RegulatingControl', '#avr', { targetValue: 200 }),
    state,
  ),
  'two_TP.xml': profile(
    'Topology',
    ...Object.entries({ A: 'north', B: 'south' }).map(([id, name]) =>
      cim('TopologicalNode', id, { BaseVoltage: '#kv', ConnectivityNodeContainer: `#${name}200` }),
    ),
    ...Object.entries({ a: '#A', b: '#B', c: '#B' }).map(([id, TopologicalNode]) =>
      cim('ConnectivityNode', `#${id}`, { TopologicalNode }),
    ),
  ),
})

export const FEEDER = {
  'Master.dss': `Clear
New Circuit.Village basekv=11 bus1=Source ! the primary substation
New Line.Main Bus1=SOURCE.1.2.3 Bus2=Mid.1.2.3 length=2 units=km
Redirect parts.dss
LatLongCoords places.txt
Solve
`,
  'parts.dss': `New Transformer.T buses=[mid, low] kvs=[11 0.4]
New Line.Tie bus1=low bus2=source // normally open
~ enabled=false
New Load.Homes bus1=low.1 kW=(60 2 /) pf=0.8
`,
  'places.txt': 'source 34 35\nmid 34 35.02\nlow 34 35.02\n',
}

export type OsmMap = { nodes: Node[]; ways: Way[]; relations: Relation[] }

/** On the equator, where a hundredth of a degree east is 1.113 km. */
export const node = (id: number, east: number, north = 0, tags?: Node['tags']): Node => ({
  id,
  lon: east / 100,
  lat: north / 100,
  tags,
})

/**
 * A plant, drawn as a relation, feeds a 220/110 kV substation over two circuits. From there a 110 kV line, drawn as
 * two ways, passes a tap on its way to a substation that is a node. A road crosses it.
 */
export const MAP: OsmMap = {
  nodes: [
    ...[node(1, -0.1, -0.1), node(2, 0.1, -0.1), node(3, 0.1, 0.1), node(4, -0.1, 0.1)],
    ...[node(5, 9.9, -0.1), node(6, 10.1, -0.1), node(7, 10.1, 0.1), node(8, 9.9, 0.1)],
    ...[
      node(10, 0),
      node(11, 5, 0, { power: 'tower' }),
      node(12, 10),
      node(13, 12),
      node(14, 15),
      node(15, 19.95),
    ],
    ...[
      node(16, 20, 0, { power: 'substation', name: 'East' }),
      node(17, 15, 3),
      node(20, 13, -2),
      node(21, 13, 2),
    ],
  ],
  ways: [
    { id: 1, nodes: [1, 2, 3] },
    { id: 2, nodes: [1, 4, 3] },
    {
      id: 3,
      nodes: [5, 6, 7, 8, 5],
      tags: { power: 'substation', name: 'Mid <b>', voltage: '220000;110000' },
    },
    { id: 4, nodes: [10, 11, 12], tags: { power: 'line', voltage: '220000', cables: '6' } },
    { id: 5, nodes: [12, 13], tags: { power: 'line', voltage: '110000' } },
    { id: 6, nodes: [15, 14, 13], tags: { power: 'line' } },
    { id: 7, nodes: [14, 17], tags: { power: 'cable', voltage: '110000' } },
    { id: 8, nodes: [20, 21], tags: { highway: 'primary' } },
  ],
  relations: [
    {
      id: 1,
      members: [1, 2].map((ref) => ({ type: 'way', ref, role: 'outer' })),
      tags: { type: 'multipolygon', power: 'plant', 'plant:output:electricity': '0.3 GW' },
    },
  ],
}

export const asPbf = ({ nodes, ways, relations }: OsmMap, level = 1) =>
  Buffer.concat([pbfHeader(), ...[{ nodes }, { ways }, { relations }].map((part) => pbfBlock(part, level))])

export const asOverpass = (map: OsmMap) =>
  JSON.stringify({
    version: 0.6,
    elements: Object.entries(map).flatMap(([kind, all]) =>
      all.map((one) => ({ type: kind.slice(0, -1), ...one })),
    ),
  })

export function asXml({ nodes, ways, relations }: OsmMap) {
  const tagged = (tags = {}) =>
    Object.entries(tags)
      .map(([k, v]) => `<tag k="${k}" v="${`${v}`.replace('<', '&lt;')}"/>`)
      .join('')
  return [
    '<?xml version="1.0"?>\n<osm version="0.6">',
    ...nodes.map(
      ({ id, lon, lat, tags }) => `<node id="${id}" lon="${lon}" lat="${lat}">${tagged(tags)}</node>`,
    ),
    ...ways.map(
      ({ id, nodes, tags }) =>
        `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}${tagged(tags)}</way>`,
    ),
    ...relations.map(
      ({ id, members, tags }) =>
        `<relation id="${id}">${members.map(({ type, ref, role }) => `<member type="${type}" ref="${ref}" role="${role}"/>`).join('')}${tagged(tags)}</relation>`,
    ),
    '</osm>',
  ].join('\n')
}
