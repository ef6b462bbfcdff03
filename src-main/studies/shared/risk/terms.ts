import { SUPPLY_TERMS } from '../supply/terms'
import { TERMS } from '../terms'

export const HAZARD_TERMS = {
  ...SUPPLY_TERMS,
  ...TERMS.link,
  Fragility: 'The chance that an asset fails, against the intensity that it meets.',
  Feeder: 'The local wires behind a node, which the grid itself does not hold.',
  Sample: 'One possible outcome of the event, drawn at random by the chances of failure.',
  'Return period': 'The mean number of years between events at least so bad.',
}
