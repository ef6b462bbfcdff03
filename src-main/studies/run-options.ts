import * as z from 'zod'
import { DEFAULT_SEED } from './run-study'

/** What every analysis takes, beside its own parameters. */
export const runOptions = z.object({
  threads: z.int().min(1).max(1024).optional().meta({
    label: 'Threads',
    help: 'Worker threads; one for each core by default. The result does not depend on it.',
  }),
  cluster: z.string().optional().meta({
    label: 'Spark master',
    help: 'Run on a Spark cluster: local[2], spark://HOST:PORT, yarn or k8s://….',
  }),
  conf: z
    .array(z.string())
    .optional()
    .meta({ label: 'Spark settings', help: 'KEY=VALUE, passed on to Spark; give it once for each setting.' }),
  seed: z.int().min(0).default(DEFAULT_SEED).meta({ label: 'Seed', help: 'Fixes every random choice.' }),
  inScenario: z.string().optional().meta({
    label: 'Scenario',
    help: 'Which of a project’s scenarios to take; by default, the one that was open when it was saved.',
  }),
  changes: z.string().optional().meta({
    label: 'Changes',
    help: 'A table of changes to make before the study: switching, new lines, hardening and load. A plan will do.',
    picks: 'file',
  }),
  offNodes: z
    .array(z.string())
    .optional()
    .meta({ label: 'Nodes off', help: 'Nodes to switch off before the study.', picks: 'nodes' }),
  offLines: z.array(z.string()).optional().meta({
    label: 'Lines off',
    help: 'Lines to switch off before the study, by their rows from 1.',
    picks: 'lines',
  }),
  forming: z.array(z.string()).optional().meta({
    label: 'Forming sources',
    help: 'Sources that can hold up an island, whatever their file says: their ids, their nodes, or “all”.',
    picks: 'elements',
  }),
  following: z.array(z.string()).optional().meta({
    label: 'Following sources',
    help: 'Sources that trip when the grid goes: their ids, their nodes, or “all” for all but slacks and unlimited infeeds.',
    picks: 'elements',
  }),
})

/** Those that say where the work runs. */
export const computeOptions = runOptions.pick({ threads: true, cluster: true, conf: true })
