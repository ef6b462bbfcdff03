export const collection = (features: object[], more = {}) =>
  JSON.stringify({ type: 'FeatureCollection', features, ...more })
export const feature = (type: string, coordinates: unknown, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
})

export const drawn = (points: number[][], properties = {}) => feature('LineString', points, properties)
