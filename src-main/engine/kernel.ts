import type { NumberArray } from './arrays'

type ArrayKind = Float64ArrayConstructor | Int32ArrayConstructor | Uint8ArrayConstructor

/** An array to copy in, or the length of one of zeroed doubles. */
type Wanted = Record<string, NumberArray | number>

export type Arrays<Given> = { [Name in keyof Given]: Given[Name] extends number ? Float64Array : Given[Name] }

const PAGE = 65536
const modules = new WeakMap<Uint8Array, WebAssembly.Module>()

/**
 * An instance of a WebAssembly kernel with these arrays in its own memory. The kernel exports an address for each,
 * under the same name, and never grows its memory, so the views stay valid.
 */
export function loadKernel<Given extends Wanted>(
  bytes: Uint8Array<ArrayBuffer>,
  given: Given,
): { exports: unknown; arrays: Arrays<Given> } {
  const module = modules.get(bytes) ?? new WebAssembly.Module(bytes)
  modules.set(bytes, module)
  const { exports } = new WebAssembly.Instance(module)
  const memory = exports.memory as WebAssembly.Memory
  const sizeOf = (array: NumberArray | number): number =>
    64 * Math.ceil((typeof array === 'number' ? 8 * array : array.byteLength) / 64)
  const size = Object.values(given).reduce((sum: number, array) => sum + sizeOf(array), 0)
  let address = PAGE * memory.grow(Math.ceil(size / PAGE))
  const views = Object.entries(given).map(([name, array]) => {
    const isLength = typeof array === 'number'
    const kind = isLength ? Float64Array : (array.constructor as ArrayKind)
    const view = new kind(memory.buffer, address, isLength ? array : array.length)
    if (!isLength) view.set(array)
    ;(exports[name] as WebAssembly.Global).value = address
    address += sizeOf(array)
    return [name, view]
  })
  return { exports, arrays: Object.fromEntries(views) }
}
