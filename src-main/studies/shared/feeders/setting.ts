// What the studies of feeders share: the network with its devices, and who counts as a customer.
import { isFeeder, type FeederNetwork } from '../../../engine/feeders/network'
import type { SupplyNetwork } from '../../../engine/supply/network'
import { feederNetwork } from '../../../grid/feeders/feeder-network'
import type { Grid } from '../../../grid/grid'
import { nodeSupply } from '../../../grid/supply/supply-network'
import type { StudyContext } from '../../study'
import { MODEL_NOTES } from '../supply/sentences'
import { supplySetting, type Setting } from '../supply/setting'
import type { FeederChoices } from './parameters'

export interface FeederSetting extends Setting {
  network: FeederNetwork
  /** What the indices weigh each node by: its customers, or else 1 for a node with load. */
  customers: Float64Array
  networkOf(grid: Grid): FeederNetwork
}

export async function feederSetting(context: StudyContext, choices: FeederChoices): Promise<FeederSetting> {
  const { sources, regions, population, switchHours, ignoreRatings } = choices
  const model = nodeSupply(await context.grid()).unit === 'MW' ? 'balance' : 'connected'
  const setting = await supplySetting(context, {
    model,
    sources,
    regions,
    population,
    switchHours,
    ignoreRatings,
  })
  const { grid, network } = setting
  const asFeeder = (own: Grid, given: SupplyNetwork): FeederNetwork =>
    isFeeder(given) ? given : feederNetwork(own, given, choices)
  return {
    ...setting,
    network: asFeeder(grid, network),
    customers: network.customers ?? network.load.map((load) => Number(load > 0)),
    // The model only says how much a source can give when it takes on more load.
    notes: setting.notes.filter((note) => note !== MODEL_NOTES[model]),
    networkOf: (changed) => asFeeder(changed, setting.networkOf(changed)),
  }
}
