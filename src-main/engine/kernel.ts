import { total, type NumberArray } from './arrays'

type ArrayKind = Float64ArrayConstructor | Int32ArrayConstructor | Uint8ArrayConstructor

/** Each is an array to copy into the kernel, or the length of a new array of zeroed doubles. */
type WantedArrays = Record<string, NumberArray | number>

export type Arrays<Given> = { [Name in keyof Given]: Given[Name] extends number ? Float64Array : Given[Name] }

const PAGE = 65536
const SMALLEST_ARENA = 64 * 2 ** 20
const LARGEST_ARENA = 2 ** 32

const modules = new WeakMap<Uint8Array, WebAssembly.Module>()

/**
 * A thread's kernels share one WebAssembly memory, since a process can have only about 125 memories, whatever their size.
 * Pages cost nothing until they are written. A full arena is replaced by a new one, and freed once its last kernel is.
 */
let arena: { memory: WebAssembly.Memory; used: number } | undefined

/** Zeroed bytes in a memory that never grows, so that views of it stay valid. */
function allocate(size: number): { memory: WebAssembly.Memory; address: number } {
  if (!arena || arena.used + size > arena.memory.buffer.byteLength) {
    // The first page is left to the kernels' own constants.
    const bytes = PAGE + Math.max(size, Math.min(LARGEST_ARENA - PAGE, Math.max(SMALLEST_ARENA, 3 * size)))
    const pages = Math.ceil(bytes / PAGE)
    arena = { memory: new WebAssembly.Memory({ initial: pages, maximum: pages }), used: PAGE }
  }
  const address = arena.used
  arena.used += size
  return { memory: arena.memory, address }
}

/** Only a kernel that was built with bounds checks also takes the array's end. */
function setAddress(exports: WebAssembly.Exports, array: string, address: number, bytes: number): void {
  const globals = exports as Record<string, WebAssembly.Global>
  globals[array].value = address
  if (`${array}Bound` in globals) globals[`${array}Bound`].value = address + bytes
}

/** An instance of a WebAssembly kernel with these arrays. The kernel exports an address for each, under the same name. */
export function loadKernel<Given extends WantedArrays>(
  bytes: Uint8Array<ArrayBuffer>,
  given: Given,
): { exports: unknown; arrays: Arrays<Given> } {
  const module = modules.get(bytes) ?? new WebAssembly.Module(bytes)
  modules.set(bytes, module)
  const sizeOf = (array: NumberArray | number): number =>
    64 * Math.ceil((typeof array === 'number' ? 8 * array : array.byteLength) / 64)
  // Vector loads may read a little past the last array.
  const size = 64 + total(Object.values(given).map(sizeOf))
  const { memory, address: start } = allocate(size)
  const { exports } = new WebAssembly.Instance(module, { env: { memory } })
  let address = start
  const views = Object.entries(given).map(([name, array]) => {
    const isLength = typeof array === 'number'
    const kind = isLength ? Float64Array : (array.constructor as ArrayKind)
    const view = new kind(memory.buffer, address, isLength ? array : array.length)
    if (!isLength) view.set(array)
    setAddress(exports, name, address, view.byteLength)
    address += sizeOf(array)
    return [name, view]
  })
  return { exports, arrays: Object.fromEntries(views) }
}

/** Loads a kernel for one use, and then takes its memory back. `use` must copy what it keeps, and load no other kernel. */
export function runKernel<Given extends WantedArrays, Result>(
  bytes: Uint8Array<ArrayBuffer>,
  given: Given,
  use: (functions: Record<string, (...values: number[]) => number>, arrays: Arrays<Given>) => Result,
): Result {
  const { exports, arrays } = loadKernel(bytes, given)
  const result = use(exports as Parameters<typeof use>[0], arrays)
  const [{ buffer, byteOffset }] = Object.values(arrays as Record<string, NumberArray>)
  if (arena) {
    new Uint8Array(buffer).fill(0, byteOffset, arena.used)
    arena.used = byteOffset
  }
  return result
}
