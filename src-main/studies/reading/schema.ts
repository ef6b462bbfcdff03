import * as z from 'zod'
import { keyed, number, sometimes, text, truth } from '../shared/schema'

export default {
  id: text('The reading’s id.'),
  features: keyed('Its features, by name.', z.number().nullable()),
  stage: text('Its stage; null if it has none.').nullable(),
  ...sometimes({
    voteShare: number('The share of the neighbours that voted for that stage.'),
    far: truth('Whether it is unlike any training sample.'),
    frequency: number('The mains frequency that fits its waveform best, in Hz.'),
  }),
}
