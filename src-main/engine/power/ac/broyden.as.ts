// AssemblyScript. Broyden's method in the form that stores only the steps taken.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let steps: usize = 0
/** Each step's squared length. */
export let squares: usize = 0

function dot(a: usize, b: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0)
  for (let at: usize = 0; at < bytes; at += 16)
    sum = f64x2.add(sum, f64x2.mul(v128.load(a + at), v128.load(b + at)))
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}

function addScaled(sum: usize, added: usize, scale: f64, bytes: usize): void {
  const scales = f64x2.splat(scale)
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(sum + at, f64x2.add(v128.load(sum + at), f64x2.mul(scales, v128.load(added + at))))
}

/** Turns step n, as the first Jacobian gave it, into the step of the updated one. Each has two values a bus. */
export function correct(n: usize, buses: usize): void {
  const bytes = 16 * buses
  const step = steps + n * bytes
  for (let j: usize = 0; j < n; j++) {
    const along = dot(steps + j * bytes, step, bytes) / load<f64>(squares + 8 * j)
    addScaled(step, steps + (j + 1) * bytes, j + 1 < n ? along : along / (1 - along), bytes)
  }
  store<f64>(squares + 8 * n, dot(step, step, bytes))
}
