// AssemblyScript. Reads and writes wherever it is asked to.

// eslint-disable-next-line prefer-const -- The caller sets it.
export let values: usize = 0

export function read(index: i32): f64 {
  return load<f64>(values + 8 * index)
}

export function doublePair(index: i32): void {
  const pair = v128.load(values + 8 * index)
  v128.store(values + 8 * index, f64x2.add(pair, pair))
}

export function clear(count: i32): void {
  memory.fill(values, 0, 8 * count)
}
