import { concatenate, gather, indices } from '../../engine/arrays'
import { removedFor } from '../../engine/attack/loss-curve'
import { hasSupply, nodeSupply } from '../../grid/supply/supply-network'
import type { Column, Table } from '../../results/tables/table'
import { decisiveRemovals } from '../shared/attack/decisive-removals'
import { attackLossTitle, pluralTitle } from '../shared/attack/sentences'
import { STRATEGIES, type Attack, type LevelSet } from '../shared/attack/strategies'
import { supplyAlong, type SupplyCurves } from '../shared/attack/supply-loss'
import { levelColumns } from '../shared/attack/tables'
import { removalSteps, removedAssets, type GridTarget } from '../shared/attack/target'
import type { AttackAnalysis } from './analysis'

const assetColumn = ({ targets }: GridTarget, values: Int32Array): Column =>
  targets === 'lines'
    ? { key: 'line', title: 'Line', kind: 'line', values }
    : { key: 'node', title: 'Node', kind: 'node', values }

/** The MW and the customers without supply, as far as the grid has them. */
function supplyColumns(
  { grid }: GridTarget,
  values: (key: keyof SupplyCurves) => ArrayLike<number>,
): Column[] {
  const { unit, customers } = nodeSupply(grid)
  const columns: Column[] = []
  if (unit === 'MW')
    columns.push({
      key: 'unserved_mw',
      title: 'Not served (MW)',
      kind: 'number',
      format: 1,
      values: values('unserved'),
    })
  if (customers)
    columns.push({
      key: 'customers_out',
      title: 'Customers out',
      kind: 'number',
      format: 0,
      values: values('customersOut'),
    })
  return columns
}

function curveTable(target: GridTarget, attacks: Attack[]): Table {
  const endToEnd = (part: (attack: Attack) => ArrayLike<number>): Int32Array =>
    concatenate(Int32Array, attacks.map(part))
  // A mean over runs, or the best of several sets, belongs to no one asset. A site goes by its first node.
  const taken = ({ removals, orderLoss }: Attack): Int32Array => {
    if (orderLoss) return removals.map(() => -1)
    const { positions, gone } = removedAssets(target, removals)
    return gone ? gather(positions, gone.subarray(0, -1)) : positions
  }
  const columns: Column[] = [
    {
      // Released scripts know this column by the strategies' former name.
      key: 'scenario',
      title: 'Strategy',
      kind: 'category',
      labels: attacks.map(({ strategy }) => strategy),
      values: concatenate(
        Uint8Array,
        attacks.map(({ removals }, i) => new Uint8Array(removals.length).fill(i)),
      ),
    },
    {
      key: 'step',
      title: 'Step',
      kind: 'number',
      values: endToEnd(({ loss }) => indices(loss.length).subarray(1)),
    },
    assetColumn(target, endToEnd(taken)),
    {
      key: 'loss',
      title: 'Loss',
      kind: 'number',
      format: 'percent',
      values: concatenate(
        Float64Array,
        attacks.map(({ loss }) => loss.subarray(1)),
      ),
    },
  ]
  if (hasSupply(target.grid)) {
    const curves = attacks.map(({ removals }) => supplyAlong(target.grid, removedAssets(target, removals)))
    // The optimised attack's rows mix its sets, whose costs are in the table of sets.
    const rows = (key: keyof SupplyCurves): Float64Array[] =>
      curves.map((own, i) => own[key].subarray(1).fill(NaN, attacks[i].sets ? 0 : Infinity))
    columns.push(...supplyColumns(target, (key) => concatenate(Float64Array, rows(key))))
  }
  return { id: 'curves', title: 'All steps', raw: true, columns }
}

function levelTable(target: GridTarget, attacks: Attack[]): Table {
  const names = attacks.map(({ strategy }) => STRATEGIES[strategy].title)
  return {
    id: 'levels',
    title: `${pluralTitle(target)} needed`,
    columns: [
      { key: 'scenario', title: 'Attack', kind: 'text', values: names },
      ...levelColumns(target.levels, (level) => attacks.map(({ loss }) => removedFor(loss, level))),
    ],
  }
}

/** A row for each asset of each trial, with the state after its removal. */
function removalColumns(target: GridTarget, trials: Pick<LevelSet, 'removals' | 'loss'>[]): Column[] {
  const assets = trials.map(({ removals }) => removedAssets(target, removals))
  const steps = assets.map(removalSteps)
  const byRow = (curves: Float64Array[]): Float64Array =>
    concatenate(
      Float64Array,
      curves.map((curve, i) => gather(curve, steps[i])),
    )
  const curves = hasSupply(target.grid) ? assets.map((each) => supplyAlong(target.grid, each)) : undefined
  const positions = assets.map(({ positions }) => positions)
  const { from, to } = target.grid.lines
  const taken = concatenate(Int32Array, positions)
  const ends: Column[] = [
    { key: 'from', title: 'From', kind: 'node', values: taken.map((line) => from[line]) },
    { key: 'to', title: 'To', kind: 'node', values: taken.map((line) => to[line]) },
  ]
  return [
    { key: 'step', title: 'Step', kind: 'number', values: concatenate(Int32Array, steps) },
    assetColumn(target, taken),
    ...(target.targets === 'lines' ? ends : []),
    {
      key: 'loss',
      title: attackLossTitle(target),
      kind: 'number',
      format: 'percent',
      values: byRow(trials.map(({ loss }) => loss)),
    },
    ...(curves ? supplyColumns(target, (key) => byRow(curves.map((own) => own[key]))) : []),
  ]
}

function targetTable(target: GridTarget, attack: Attack): Table {
  const trial = { removals: decisiveRemovals(target, attack), loss: attack.orderLoss ?? attack.loss }
  return {
    id: 'targets',
    title: `${pluralTitle(target)} taken`,
    // It repeats the last of the sets.
    raw: attack.sets?.length ? true : undefined,
    columns: removalColumns(target, [trial]),
  }
}

function setTable(target: GridTarget, sets: LevelSet[]): Table {
  const [step, asset, ...others] = removalColumns(target, sets)
  const levels = sets.flatMap(({ level, removals }) =>
    Array.from(removedAssets(target, removals).positions, () => level),
  )
  return {
    id: 'sets',
    title: 'Smallest sets found',
    columns: [
      { key: 'level', title: 'For loss', kind: 'number', format: 'percent', values: levels },
      asset,
      step,
      ...others,
    ],
  }
}

export function attackTables({ target, attacks, ranked: [lead] }: AttackAnalysis): Table[] {
  return [
    curveTable(target, attacks),
    levelTable(target, attacks),
    ...(lead.sets ? [setTable(target, lead.sets)] : []),
    targetTable(target, lead),
  ]
}
