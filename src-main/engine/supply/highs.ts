import type { InitOptions, Model } from 'highs'

let loading: Promise<Model> | undefined

async function load(): Promise<Model> {
  const [{ default: loadHighs }, { default: wasmBinary }] = await Promise.all([
    import('highs'),
    import('highs/runtime?wasm'),
  ])
  // The package declares a `wasmBinary` option but ignores it, so this goes through Emscripten's own hook.
  const module = new WebAssembly.Module(wasmBinary)
  const options = {
    instantiateWasm: (imports: WebAssembly.Imports, use: (instance: WebAssembly.Instance) => void): void =>
      use(new WebAssembly.Instance(module, imports)),
  }
  const model = (await loadHighs(options as InitOptions)).createModel()
  model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex', simplex_scale_strategy: 0 })
  return model
}

/** This thread's one HiGHS solver, loaded on first use and then kept. */
export function linearSolver(): Promise<Model> {
  loading ??= load()
  return loading
}
