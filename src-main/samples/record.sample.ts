import { join } from 'node:path'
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
  write: async (folder, settings) => [
    ...(await feeder.write(folder, settings)),
    join(folder, 'log', 'outages.csv'),
  ],
}

export default record
