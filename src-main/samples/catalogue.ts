import { mkdir } from 'node:fs/promises'
import { InputError } from '../errors'
import { option, phrase } from '../messages'
import { formatNumber } from '../results/sentences/phrases'
import type { Sample } from './sample'

const files = import.meta.glob<Sample>('./**/*.sample.ts', { import: 'default' })

export async function allSamples(): Promise<Sample[]> {
  const samples = await Promise.all(Object.values(files).map((load) => load()))
  return samples.sort((a, b) => a.order - b.order)
}

export async function findSample(name: string): Promise<Sample> {
  const samples = await allSamples()
  const sample = samples.find((sample) => sample.name === name || sample.formerName === name)
  if (sample) return sample
  throw new InputError(
    `There is no sample named “${name}”.`,
    `Choose from ${samples.map(({ name }) => name).join(', ')}.`,
  )
}

/** Writes the sample into `folder`, making it if need be, and returns the paths of its grid. */
export async function writeSample(
  sample: Sample,
  folder: string,
  seed: number,
  size = sample.size.default,
): Promise<string[]> {
  const { of, min, max } = sample.size
  if (size < min || size > max)
    throw new InputError(
      `The ${sample.name} sample cannot have ${formatNumber(size)} ${of}.`,
      phrase`Give a ${option('size')} from ${formatNumber(min)} to ${formatNumber(max)}.`,
    )
  await mkdir(folder, { recursive: true }).catch((error: Error) => {
    throw new InputError(
      `The folder cannot be made (${error.message}).`,
      phrase`Choose another ${option('out')}.`,
      {
        file: folder,
      },
    )
  })
  return sample.write(folder, { seed, size })
}
