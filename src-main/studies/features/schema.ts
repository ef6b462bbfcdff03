import { FEATURE_NAMES_FIELD } from '../shared/insulator/schema'
import { count, number } from '../shared/schema'

export default {
  waveforms: count('All waveforms.'),
  frequency: number('The nominal mains frequency, in Hz.'),
  features: FEATURE_NAMES_FIELD,
  greatestPeakMa: number('The greatest current.'),
  poorFits: count('The waveforms that the harmonics fit poorly.'),
}
