// Version 1 kept one list of edits by position, and the latest result of each study without its findings.
import * as z from 'zod'
import { assetAt } from '../grid/changes/assets'
import { switchOff, type Change } from '../grid/changes/changes'
import type { Grid } from '../grid/grid'
import { withSupply } from '../grid/supply/supply'
import type { Findings } from '../results/findings'
import type { Json } from '../results/json'
import { keyFigure, type KeyFigure } from '../results/key-figures'
import type { Result } from '../results/result'
import type { Project, Settings } from './project'
import { AS_READ, type KeptScenario } from './scenarios'
import { gridOfSection, outputFrom } from './sections'

const positions = z.array(z.int().min(0))
const edits = z.object({ nodes: positions, lines: positions })
const settings = z.record(z.string(), z.unknown())

const version1 = z.object({
  grid: z.unknown().optional(),
  history: z.array(edits).min(1),
  results: z.array(
    z.looseObject({
      study: z.string(),
      values: settings,
      seed: z.number().default(1),
      command: z.string(),
      seconds: z.number(),
      edits,
    }),
  ),
  settings: z.record(z.string(), settings),
  view: settings,
  attachments: z.record(z.string(), z.instanceof(Uint8Array)),
})

const EDITS = { id: 1, name: 'Edits' }

const figure = (label: string, value: Json | undefined): KeyFigure =>
  keyFigure(label, typeof value === 'number' ? value : null)

type Counts = { removedFor: Record<string, number | null> }

const levelFigures = ({ removedFor }: Counts): KeyFigure[] =>
  [60, 80, 90].map((level) => figure(`Nodes lost for ${level}% of connections`, removedFor[level / 100]))

function attackFindings({ summary, tables, charts, layers }: Result): Findings {
  const targets = tables.find(({ id }) => id === 'targets')?.columns.find((column) => column.kind === 'node')
  // The strongest attack was the first layer.
  const counts = (summary.scenarios as Record<string, Counts | undefined>)[layers[0]?.id]
  const curve = charts[0]?.series.find(({ name }) => name.startsWith(layers[0].title.split(',')[0]))
  return {
    figures: counts && levelFigures(counts),
    critical: targets && {
      nodes: targets.values,
      meaning:
        'Critical nodes are those that the strongest of these attacks takes on its way to cutting 90% of connections.',
    },
    curve: curve && { chart: charts[0].id, series: curve.name },
  }
}

const planFindings = ({ summary }: Result): Findings => ({
  figures: levelFigures(summary.after as Counts),
  measures: (summary.measures as Record<string, string>[]).map(({ from, to, node }, i): Change =>
    node === undefined
      ? { type: 'add-line', id: `plan-${i + 1}`, from, to }
      : { type: 'harden', asset: { kind: 'node', id: node } },
  ),
})

const FINDINGS: Record<string, ((result: Result) => Findings) | undefined> = {
  attack: attackFindings,
  reinforce: planFindings,
  hotspots: ({ layers }) => {
    const hotspots = layers[0]?.areas?.shapes
    return { hotspots, figures: [figure('Hotspots', hotspots?.length ?? 0)] }
  },
  info: ({ summary }) => ({
    figures: [
      figure('Nodes', summary.nodes),
      figure('Links', summary.edges),
      figure('Islands', summary.components),
    ],
  }),
  spatial: ({ summary }) => ({ figures: [figure('Failures cluster up to (km)', summary.clusteredUpToKm)] }),
  powerflow: ({ summary }) => ({
    figures: [
      figure('Electrical losses (MW)', summary.lossesMw),
      figure('Load cut off (MW)', summary.deenergisedMw),
      figure('Overloaded branches', summary.overloads),
      figure('Greatest loading (%)', summary.maxLoadingPct),
    ],
  }),
}

function scenarioOf(grid: Grid | undefined, off: z.output<typeof edits>): KeptScenario {
  const changes = (['node', 'line'] as const).flatMap((kind) =>
    off[`${kind}s`].map((position) => {
      if (!grid || position >= grid[`${kind}s`].count) throw new RangeError('An edit lies outside the grid.')
      return switchOff(assetAt(grid, kind, position))
    }),
  )
  return { ...EDITS, changes }
}

/** Throws if `stored` is not shaped like a project of version 1. That version has no id, so the caller gives one. */
export function fromVersion1(stored: unknown, id: string): Project {
  const old = version1.parse(stored)
  const grid = old.grid ? withSupply(gridOfSection(old.grid)) : undefined
  const states = old.history
    .map((off) => scenarioOf(grid, off))
    .map((scenario, step) =>
      step === 0 && scenario.changes.length === 0
        ? { scenarios: [], active: AS_READ.id }
        : { scenarios: [scenario], active: scenario.id },
    )
  const runs = old.results.map((saved, position) => {
    const { study, values, seed, command, seconds } = saved
    const output = outputFrom(saved)
    output.result.findings = FINDINGS[study]?.(output.result)
    const scenario = scenarioOf(grid, saved.edits)
    return {
      number: position + 1,
      study,
      seed,
      command,
      seconds,
      values: values as Settings,
      scenario: scenario.changes.length > 0 ? scenario : AS_READ,
      output: () => output,
    }
  })
  return {
    id,
    grid,
    history: { states, position: states.length - 1, lastId: EDITS.id },
    runs,
    settings: old.settings as Project['settings'],
    view: old.view as Settings,
    attachments: old.attachments,
  }
}
