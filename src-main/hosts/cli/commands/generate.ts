import type { Command } from 'commander'
import * as z from 'zod'
import { formatNumber } from '../../../results/sentences/phrases'
import { allSamples, findSample, writeSample } from '../../../samples/catalogue'
import { parseParameters, type Values } from '../../../studies/parameters'
import { runOptions } from '../../../studies/run-options'
import { addFlags } from '../flags'

const options = z.object({
  out: z.string().meta({ label: 'Folder', help: 'The folder to write into.' }),
  size: z.int().optional().meta({ label: 'Size', help: 'How large, in the unit that the sample names.' }),
  seed: runOptions.shape.seed,
  json: z
    .boolean()
    .default(false)
    .meta({ label: 'JSON', help: 'Print one JSON object instead of the summary.' }),
})

export default async function declare(program: Command): Promise<void> {
  const list = (await allSamples()).map(
    ({ name, description, size }) =>
      `  ${name.padEnd(14)}${description} (${formatNumber(size.default)} ${size.of})`,
  )
  const command = program
    .command('generate')
    .description('Write a seeded synthetic sample.')
    .argument('<sample>', 'One of the samples below.')
    .addHelpText(
      'after',
      `\nSamples:\n${list.join('\n')}\n\nExample:\n  gridscope generate transmission --out grid`,
    )
    .action(async (name: string, flags: Values) => {
      const sample = await findSample(name)
      const { out, size, seed, json } = parseParameters(options, flags)
      const files = await writeSample(sample, out, seed, size)
      console.log(
        json ? JSON.stringify({ folder: out, files }) : `Wrote the synthetic ${name} sample into ${out}.`,
      )
    })
  addFlags(command, options)
}
