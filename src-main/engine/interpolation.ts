/** The value at `x` on straight lines between points, level beyond their ends. */
export function interpolated(points: readonly (readonly number[])[], x: number): number {
  const above = points.findIndex(([at]) => at > x)
  if (above <= 0) return points[above === 0 ? 0 : points.length - 1][1]
  const [x0, y0] = points[above - 1]
  const [x1, y1] = points[above]
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)
}
