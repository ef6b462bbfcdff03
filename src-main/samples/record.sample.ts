import feeder from './feeder.sample'
import type { Sample } from './sample'

const record: Sample = {
  ...feeder,
  name: 'record',
  title: 'Town outage log',
  description:
    'Four made-up years of outages on the town’s feeders: where they failed, in storms and in calm weather.',
  order: 1.8,
  firstStudy: { study: 'outages' },
}

export default record
