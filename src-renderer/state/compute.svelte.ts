import type { ComputeSettings } from '../../src-main/compute/backend'
import type { Values } from '../../src-main/studies/parameters'
import { get, post } from '../api'

/** Where studies run. The program always starts on this machine, so that no grid goes to a cluster by habit. */
class ComputeChoice {
  settings: ComputeSettings = $state.raw({})

  async load(): Promise<void> {
    this.settings = await get('compute')
  }

  async use(settings: Values): Promise<void> {
    this.settings = await post('compute', { settings })
  }
}

export const compute = new ComputeChoice()
