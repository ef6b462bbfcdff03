import * as z from 'zod'
import { DEFAULT_SEED } from './run-study'

/** What every analysis takes, beside its own parameters. */
export const runOptions = z.object({
  threads: z.int().min(1).max(1024).optional().meta({
    label: 'Threads',
    help: 'Worker threads; one for each core by default. The result does not depend on it.',
  }),
  seed: z.int().min(0).default(DEFAULT_SEED).meta({ label: 'Seed', help: 'Fixes every random choice.' }),
})
