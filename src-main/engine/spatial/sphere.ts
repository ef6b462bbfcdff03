export const EARTH_RADIUS_KM = 6371.0088
export const RADIANS = Math.PI / 180

/** Places in degrees; NaN where there is none. */
export interface Places {
  lon: Float64Array
  lat: Float64Array
}

export function greatCircleKm(lon1: number, lat1: number, lon2: number, lat2: number): number {
  const north = Math.sin(((lat2 - lat1) * RADIANS) / 2)
  const east = Math.sin(((lon2 - lon1) * RADIANS) / 2)
  const haversine = north * north + Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * east * east
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)))
}

export const distanceKm = ({ lon, lat }: Places, a: number, b: number): number =>
  greatCircleKm(lon[a], lat[a], lon[b], lat[b])

/** x, y, z on the unit sphere for each place. Chords between them order as great circles do, across any meridian. */
export function unitVectors({ lon, lat }: Places): Float64Array {
  const vectors = new Float64Array(3 * lon.length)
  for (let i = 0; i < lon.length; i++) {
    const ring = Math.cos(lat[i] * RADIANS)
    vectors[3 * i] = ring * Math.cos(lon[i] * RADIANS)
    vectors[3 * i + 1] = ring * Math.sin(lon[i] * RADIANS)
    vectors[3 * i + 2] = Math.sin(lat[i] * RADIANS)
  }
  return vectors
}

export const chordOfKm = (km: number): number => 2 * Math.sin(Math.min(Math.PI, km / EARTH_RADIUS_KM) / 2)
