import assert from 'node:assert'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { gridscope, peer, sample, WORK, type Job } from '../harness'

/** The insulator sample's readings and training set, without the first line, which pandas's quickest reader cannot skip. */
function insulatorFiles(size: number) {
  return ['readings', 'train'].map((name) => {
    const path = `${WORK}/storm-${size}-${name}.csv`
    if (!existsSync(path)) {
      const bytes = readFileSync(`${sample('insulators', size)}/monitoring/${name}.csv`)
      writeFileSync(path, bytes.subarray(bytes.indexOf('\n') + 1))
    }
    return path
  })
}

const OUT = `${WORK}/stages.csv`
const classify = ([readings, train]: string[], ...flags: string[]) =>
  gridscope('classify', readings, '--train', train, '-k', '5', '--out', OUT, ...flags)

const againstPeer = (name: string, size: number, target: string): Job => ({
  name,
  title: 'k-NN, file to file',
  target,
  prepare() {
    const files = insulatorFiles(size)
    return {
      input: `${size.toLocaleString('en-GB')} readings`,
      ours: () => classify(files),
      peers: { 'pandas with scikit-learn': () => peer('nearest_neighbours.py', ...files, OUT) },
      agree(ours, other) {
        // scikit-learn gives a tied vote to the earlier letter.
        for (const stage in ours.counts)
          assert(Math.abs(ours.counts[stage] - other.counts[stage]) < 0.002 * size)
      },
    }
  },
})

const threads: Job = {
  name: 'knn-threads',
  title: 'k-NN on two threads',
  target: '1.7 times faster',
  prepare() {
    const files = insulatorFiles(6e6)
    return {
      input: '6,000,000 readings',
      ours: () => classify(files, '--threads', '2'),
      peers: { 'one thread': () => classify(files, '--threads', '1') },
      agree: assert.deepEqual,
    }
  },
}

export default [
  againstPeer('knn-small', 6e5, '3 times faster'),
  againstPeer('knn-large', 6e6, '5 times faster, under 500 MB'),
  threads,
]
