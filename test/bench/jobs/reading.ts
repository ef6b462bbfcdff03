import { gridscope, sample, type Job } from '../harness'

const jobs: Job[] = [
  {
    name: 'reading-scale',
    title: 'Reading a grid, against one ten times as large',
    target: 'about 10 times',
    prepare() {
      const small = sample('national')
      const large = sample('national', 10 * gridscope('info', small).answer.nodes)
      return {
        input: 'national',
        ours: () => gridscope('info', small),
        peers: { 'ten times the nodes': () => gridscope('info', large) },
      }
    },
  },
]

export default jobs
