// The places of substations and the routes of lines, from the GL profile.
import type { CimModel, CimObject } from './model'
import type { CgmesImport } from './reading'

/** The points of an object's Location, as x, y, x, y… */
function pointsOf(model: CimModel, object?: CimObject): number[] {
  const location =
    model.referring(object, 'Location', 'PowerSystemResources').at(0) ?? model.ref(object, 'Location')
  return model
    .referring(location, 'PositionPoint', 'Location')
    .toSorted((a, b) => a.number('sequenceNumber', 0) - b.number('sequenceNumber', 0))
    .flatMap((point) => [point.number('xPosition'), point.number('yPosition')])
}

/** Each bus lies at its substation. */
export function placeBuses({ model, buses, details }: CgmesImport): void {
  const urn = model.all('CoordinateSystem').at(0)?.text('crsUrn')
  details.crs = urn && /\D4326$/.test(urn) ? 'EPSG:4326' : urn
  details.nodes = buses.nodes.map((node) => {
    const substation = buses.substationOf(node)
    const [x, y] = pointsOf(model, substation)
    return { x, y, columns: { substation: substation?.name } }
  })
}

/** A segment with no route of its own takes that of its Line, if it is that Line's only segment. */
export function routeSegments({ model, segments, details }: CgmesImport): void {
  for (const [line, segment] of segments) {
    const own = pointsOf(model, segment)
    const container = model.ref(segment, 'EquipmentContainer')
    const isWholeLine =
      container?.type === 'Line' &&
      model.referring(container, 'ACLineSegment', 'EquipmentContainer').length === 1
    const route = own.length === 0 && isWholeLine ? pointsOf(model, container) : own
    details.lines[line] = { ...details.lines[line], route }
  }
}
