import { INDEX_FIELDS } from '../shared/feeders/schema'
import { count, LOSS, number, object, PLACE, rows, sometimes, text, truth } from '../shared/schema'

const GROUP = { customers: number('Its customers.'), ...INDEX_FIELDS }

export default sometimes({
  ...INDEX_FIELDS,
  maifi: number('The interruptions a year of the average customer that are over within five minutes.'),
  customers: number('The customers that the indices are means over.'),
  customersGiven: truth('False if each node with load counts as one customer.'),
  ties: count('The ties that switching can close.'),
  ratingsChecked: truth('Whether switching kept within ratings.'),
  linesWithoutRate: count('The lines that never fail, because they have no rate.'),
  assumed: object('What was filled in where the grid gives no figure; null for what was not needed.', {
    failuresPerKm: number('The failures a year of a km of line.').nullable(),
    repairHours: number('The time of a repair.').nullable(),
    switchHours: number('The time to operate a device.').nullable(),
  }),
  feeders: rows('The ten worst served feeders.', { line: count('The row of its first line.'), ...GROUP }),
  regions: rows('The ten worst served regions.', { region: text('Its name.'), ...GROUP }),
  worstLines: rows('The ten lines whose faults add most to SAIDI.', {
    line: count('Its row.'),
    saidiHours: number('What it adds.'),
  }),
  hotspots: rows('On a grid with places, the areas that lose the most customer-minutes.', {
    ...PLACE,
    name: text('Its region, or the nearest town.'),
    customers: number('Its customers.'),
    customerMinutes: number('The minutes a year without supply, summed over them.'),
  }),
  record: object('On a grid with an outage log, what was recorded.', {
    years: number('The years that the chosen days cover.'),
    interruptions: count('Those that were matched to the grid.'),
    unmatched: count('Those that were not, and are left out.'),
    faultsPerYear: number('The matched interruptions a year.'),
    predictedFaultsPerYear: number('The sum of the failure rates.'),
    saifi: number('The recorded SAIFI; null unless the log and the grid give customers.').nullable(),
    saidiHours: number('The recorded SAIDI, likewise.').nullable(),
    feedersWithinChance: count('The feeders whose number of faults lies in the 95% range of the prediction.'),
    typicalFactor: number('The median factor between a feeder’s two SAIDIs; null without any.').nullable(),
    sameDaysAsRates: truth(
      'Whether the rates were fitted to some of these days; null if they do not say.',
    ).nullable(),
  }),
  fault: object('With `--fault-line` or `--fault-node`, that one fault, in place of all other fields.', {
    repairHours: number('The time of its repair.'),
    customerHours: number('The hours without supply, summed over customers.'),
    energyNotServedMwh: number('The energy not served; null on a grid without MW.').nullable(),
    stages: rows('The trip, each switching, and the repair.', {
      hours: number('The time since the fault.'),
      ...LOSS,
      operations: rows('What the devices do, in order.', {
        action: text('`trips`, `opens` or `closes`.'),
        device: text('Its kind.'),
        line: count('The row of its line.'),
        at: text('The node at its end of that line.'),
      }),
    }),
  }),
})
