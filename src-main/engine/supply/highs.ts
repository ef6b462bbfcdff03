import type { Model } from 'highs'

let loading: Promise<Model> | undefined

async function load(): Promise<Model> {
  const [{ default: loadHighs }, { default: wasmBinary }] = await Promise.all([
    import('highs'),
    import('highs/runtime?wasm'),
  ])
  const model = (await loadHighs({ wasmBinary })).createModel()
  model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex', simplex_scale_strategy: 0 })
  return model
}

/** This thread's one HiGHS solver, loaded on first use and then kept. */
export const linearSolver = (): Promise<Model> => (loading ??= load())
