/** A header without case, accents, spaces or punctuation: `From Bus` and `from_bus` are both `frombus`. */
export const plainName = (name: string): string =>
  name
    .slice(0, 200)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')

/** A header's words, without case or accents: `DatInícioUTC` has `dat`, `inicio` and `utc`. */
export const headerWords = (name: string): string[] =>
  name
    .slice(0, 200)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replaceAll('kV', 'KV')
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? []

/** Text without case, accents or punctuation, whose words stay apart: `Hill-2` and `HILL 2` are both `hill 2`. */
export const plainWords = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()

const withoutUnit = (name: string): string => name.slice(0, 200).replace(/[([][^([]*[)\]]\s*$/, '')

/** The forms in which a header may match a name: `Voltage (kV)` is `voltagekv` and `voltage`. */
export const spellingsOf = (name: string): string[] => [plainName(name), plainName(withoutUnit(name))]

/** The position of the first of `names` that the header has, or −1. */
export function findColumn(header: readonly string[], names: readonly string[]): number {
  const spellings = header.map(spellingsOf)
  // A header that matches as a whole comes before one that matches only without its unit.
  for (const name of names.map(plainName))
    for (const form of [0, 1]) {
      const column = spellings.findIndex((spelling) => spelling[form] === name)
      if (column >= 0) return column
    }
  return -1
}

export const words = (text: string): string[] => text.split(' ')
/** What follows or precedes `from` and `to` in the name of an end column. */
const END_NOUNS = words(
  'bus node busid nodeid id substation station busnumber busno busnum vertex busname name end site',
)

/** The names of the two end columns, the likeliest first. */
const END_NAMES: [string, string][] = [
  ...words('from/to source/target src/dst start/end sending/receiving').flatMap((pair) => {
    const [from, to] = pair.split('/')
    return [
      pair,
      ...END_NOUNS.flatMap((noun) => [`${from}${noun}/${to}${noun}`, `${noun}${from}/${noun}${to}`]),
    ]
  }),
  ...words(
    'bus0/bus1 bus1/bus2 fbus/tbus node1/node2 node0/node1 nodea/nodeb busa/busb hvbus/lvbus vid1/vid2 id1/id2 ' +
      'nodehv/nodelv hvnode/lvnode bushv/buslv primarybus/secondarybus primarynode/secondarynode sub1/sub2 substation1/substation2 ' +
      'substationa/substationb fnode/tnode source/destination origin/destination src/dest src/tgt u/v i/j von/nach de/vers desde/hasta من/الى',
  ),
].map((pair) => pair.split('/') as [string, string])

/** The positions of the two end columns, if the header has them. */
export function findEndColumns(header: readonly string[]): [number, number] | undefined {
  const names = header.map(plainName)
  const present = new Set(names)
  const pair = END_NAMES.find(([from, to]) => present.has(from) && present.has(to))
  return pair && [names.indexOf(pair[0]), names.indexOf(pair[1])]
}

export const OUT_OF_SERVICE_NAMES = words('outofservice disabled inactive isopen open normallyopen')

/** What an empty first header becomes, here and in pandas. */
export const UNNAMED_FIRST = /^(Column 1|Unnamed: 0)$/

/** The names of one coordinate of a line's end: `from_lon`, `lon_start`, `x1`. */
const endCoordinate = (ends: string, axes: string): string[] =>
  words(ends).flatMap((end) => words(axes).flatMap((axis) => [axis + end, end + axis]))
const FIRST_END = '1 from start begin source a'
const SECOND_END = '2 to end target b'
const LON = 'lon lng long longitude x easting'
const LAT = 'lat latitude y northing'

/** The usual names for each other role, the likeliest first. */
export const ROLE_NAMES = {
  nodeId: words(
    'id nodeid busid node bus busi busnumber busnum busno nodenumber nodeno vid vertex substationid substationno substationcode ' +
      'stationid stationno siteid siteno sitenumber sitecode subid uid identifier code featureid',
  ),
  lineId: words('id lineid branchid linkid edgeid transformerid converterid uid lid featureid'),
  name: words(
    'name busname nodename linename substationname stationname sitename subname label osmname nom nombre الاسم substation station site',
  ),
  lon: words('lon longitude lng long londeg longitud xcoord xcoordinate pointx x easting east'),
  lat: words('lat latitude latdeg latitud ycoord ycoordinate pointy y northing north'),
  geometry: words('geometry wkt geom thegeom wktgeom wktsrid4326 shape geo geojson'),
  lon1: endCoordinate(FIRST_END, LON),
  lat1: endCoordinate(FIRST_END, LAT),
  lon2: endCoordinate(SECOND_END, LON),
  lat2: endCoordinate(SECOND_END, LAT),
  region: words(
    'region country countrycode state statename province governorate area areaname district zone pays',
  ),
  voltage: words(
    'voltagekv vnom basekv vnkv kv nominalvoltage nomkv voltage voltagelevel designvolt tension spannung',
  ),
  weight: words('weight poids gewicht'),
  status: [
    ...words('inservice status brstatus active enabled energised energized closed isclosed enservice'),
    ...OUT_OF_SERVICE_NAMES,
  ],
  construction: words('underconstruction'),
  tags: words('tags othertags'),
  switchState: words('cond state position normalstate normalposition switchstate'),
  bus: words('bus busid busi busnumber busnum busno genbus node nodeid nodenumber nodeno atbus connectedto'),
  station: words('substationid substation stationid station siteid site'),
  equipmentId: words('id genuid genid generatorid unitid plantid loadid uid featureid'),
  customers: words(
    'customers ncustomers numcustomers numberofcustomers noofcustomers customercount customersserved consumers',
  ),
  source: words('issource sourcenode infeed isinfeed'),
  forming: words('gridforming isgridforming formsgrid gridformi'),
}

/** The names by which a row is recognised as a header. */
export const KNOWN_NAMES: ReadonlySet<string> = new Set(
  [
    ...END_NAMES.flat(),
    ...Object.values(ROLE_NAMES).flat(),
    ...words('loadmw capacitymw loadkw capacitykw'),
  ].map((name) => (/^\w+$/.test(name) ? name : plainName(name))),
)
