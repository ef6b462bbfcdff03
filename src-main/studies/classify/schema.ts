import * as z from 'zod'
import { CLASSIFIER_FIELDS, FEATURE_NAMES_FIELD } from '../shared/insulator/schema'
import { count, keyed, list, loss, sometimes } from '../shared/schema'

export default {
  readings: count('All readings.'),
  counts: keyed('The readings at each stage, `A` to `E`.', z.int()),
  unclassified: count('The readings that lack a feature.'),
  unclassifiedRows: list('The first of their rows.', z.int()),
  far: count('The readings unlike any training sample.'),
  ...CLASSIFIER_FIELDS,
  features: FEATURE_NAMES_FIELD,
  ...sometimes({
    sites: count('With a grid, its nodes and lines that have a reading.'),
    alarmSites: count('Those with an alarm.'),
    unmatched: count('The readings that match no node or line.'),
    costliestAlarm: loss('What the loss of the costliest site with an alarm would cut off.'),
  }),
}
