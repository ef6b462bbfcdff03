import { concatenate, type ArrayType, type NumberArray } from '../../engine/arrays'
import type { Branches, PowerCase } from '../../engine/power/network/case'
import { distanceKm } from '../../engine/spatial/sphere'
import { InputError } from '../../errors'
import { attributeNamed } from '../columns/attributes'
import { joinTexts, textColumn } from '../columns/text-builder'
import type { TextColumn } from '../columns/text-column'
import { FEEDER_COLUMNS } from '../feeders/device-columns'
import type { Attribute, Grid, ImportFinding, Lines } from '../grid'
import { findAsset, requireAsset } from './assets'
import type { NewLine } from './changes'
import { lineTypeFor, standardLine, type LineParameters } from './line-types'

/** Ends whose nominal voltages differ by more than this ratio need a transformer. */
const SAME_VOLTAGE = 1.1

/** A new line with its ends found in the grid. Its voltage and length are NaN if they cannot be known. */
interface PlacedLine {
  line: NewLine
  from: number
  to: number
  kv: number
  km: number
}

function placeLine(grid: Grid, line: NewLine): PlacedLine {
  const [from, to] = [line.from, line.to].map((id) => requireAsset(grid, { kind: 'node', id }))
  if (from === to)
    throw new InputError(`The new line “${line.id}” starts and ends at one node.`, 'Give two different ends.')
  const ends = [from, to].map((node) => grid.nodes.voltageKv?.[node] ?? NaN).filter((kv) => kv > 0)
  if (grid.electrical && line.x === undefined && Math.max(...ends) > SAME_VOLTAGE * Math.min(...ends))
    throw new InputError(
      `The new line “${line.id}” joins ${ends[0]} kV to ${ends[1]} kV, so no standard type fits it.`,
      'Join two buses of one voltage, or give its reactance.',
    )
  const kv = line.voltageKv ?? (ends.length > 0 ? Math.max(...ends) : NaN)
  return { line, from, to, kv, km: line.lengthKm ?? distanceKm(grid.nodes, from, to) }
}

/** The case's line of middle reactance, at this voltage if it has any there. */
function typicalLine({ nodes, lines }: Grid, branches: Branches, kv: number): LineParameters | undefined {
  const plain = [...branches.x.keys()].filter((line) => !branches.tap[line] && branches.x[line] > 0)
  const alike = plain.filter((line) => nodes.voltageKv?.[lines.from[line]] === kv)
  const sorted = (alike.length > 0 ? alike : plain).sort((a, b) => branches.x[a] - branches.x[b])
  const line = sorted.at(sorted.length >> 1)
  if (line === undefined) return undefined
  return { r: branches.r[line], x: branches.x[line], b: branches.b[line], ratingMva: branches.rateA[line] }
}

/** Values for whatever the user did not give, with a warning if they rest on a guess. */
function assumedParameters(
  grid: Grid,
  { baseMva, branches }: PowerCase,
  { line, kv, km }: PlacedLine,
): { assumed: LineParameters; warning?: string } {
  const standard = kv > 0 ? standardLine(kv, km, baseMva) : undefined
  if (line.x !== undefined) return { assumed: { r: 0, x: line.x, b: 0, ratingMva: standard?.ratingMva ?? 0 } }
  if (standard && km >= 0) return { assumed: standard }
  const typical = typicalLine(grid, branches, kv)
  if (!typical)
    throw new InputError(`The new line “${line.id}” has no length.`, 'Give its length or its reactance.')
  if (!standard)
    return {
      assumed: typical,
      warning: `The new line “${line.id}” has no voltage, so it copies the case’s line of middle reactance. Give its impedance to be exact.`,
    }
  const assumedKm = (typical.x * kv ** 2) / baseMva / lineTypeFor(kv).xOhmPerKm
  return {
    assumed: standardLine(kv, assumedKm, baseMva),
    warning: `The new line “${line.id}” has no length, so it is taken as ${Number(assumedKm.toPrecision(2))} km, like the case’s middle line at ${kv} kV. Give its length to be exact.`,
  }
}

const appendedColumn = <T extends NumberArray>(column: T, values: number[]): T =>
  concatenate(column.constructor as ArrayType<T>, [column, values])

function appendedBranches(branches: Branches, added: LineParameters[]): Branches {
  const each = (key: keyof LineParameters): number[] => added.map((line) => line[key])
  const given: Partial<Record<string, number[]>> = {
    r: each('r'),
    x: each('x'),
    b: each('b'),
    rateA: each('ratingMva'),
    rateB: each('ratingMva'),
    rateC: each('ratingMva'),
  }
  const columns = Object.entries(branches).map(([key, column]: [string, NumberArray | undefined]) => [
    key,
    column && appendedColumn(column, given[key] ?? added.map(() => 0)),
  ])
  return Object.fromEntries(columns) as Branches
}

/** The columns that a new line fills, each with its value there. */
const GIVEN_COLUMNS: [name: string, valueOf: (line: PlacedLine) => number][] = [
  [FEEDER_COLUMNS.lengthKm, ({ km }) => km],
  [FEEDER_COLUMNS.ratingMw, ({ line }) => line.ratingMva ?? NaN],
]

/** Without a case, only a column can hold a new line's rating. */
function withRatingColumn({ lines, electrical }: Grid, added: NewLine[]): Lines {
  const name = FEEDER_COLUMNS.ratingMw
  if (electrical || attributeNamed(lines, name) || !added.some(({ ratingMva }) => ratingMva)) return lines
  const values = new Float64Array(lines.count).fill(NaN)
  return { ...lines, attributes: [...lines.attributes, { name, values }] }
}

function appendedLines(lines: Lines, added: PlacedLine[]): Lines {
  const withValues = <T extends NumberArray>(column: T, valueOf: (line: PlacedLine) => number): T =>
    appendedColumn(column, added.map(valueOf))
  const withTexts = (column: TextColumn, textOf: (line: PlacedLine) => string): TextColumn =>
    joinTexts([column, textColumn(added.map(textOf))])
  function withCells(values: Attribute['values']): Attribute['values'] {
    if ('offsets' in values) return withTexts(values, () => '')
    const given = GIVEN_COLUMNS.find(([name]) => attributeNamed(lines, name) === values)
    return withValues(values, given?.[1] ?? (() => NaN))
  }
  const noIds = { bytes: new Uint8Array(0), offsets: new Uint32Array(lines.count + 1) }
  const { routes, origin } = lines
  return {
    count: lines.count + added.length,
    from: withValues(lines.from, ({ from }) => from),
    to: withValues(lines.to, ({ to }) => to),
    inService: withValues(lines.inService, () => 1),
    id: withTexts(lines.id ?? noIds, ({ line }) => line.id),
    name: lines.name && withTexts(lines.name, () => ''),
    circuit: lines.circuit && withTexts(lines.circuit, () => ''),
    weight: lines.weight && withValues(lines.weight, () => NaN),
    voltageKv: lines.voltageKv && withValues(lines.voltageKv, ({ kv }) => kv),
    hardened: lines.hardened && withValues(lines.hardened, () => 0),
    routes: routes && { ...routes, offsets: withValues(routes.offsets, () => routes.lon.length) },
    attributes: lines.attributes.map(({ name, values }) => ({ name, values: withCells(values) })),
    origin: origin && {
      files: [...origin.files, { name: 'the scenario', first: lines.count }],
      row: withValues(origin.row, () => 0),
    },
  }
}

/** The grid with these lines after its own. On an electrical case they become branches. */
export function withNewLines(grid: Grid, lines: NewLine[]): Grid {
  if (lines.length === 0) return grid
  const taken = lines.find(
    ({ id }, i) =>
      findAsset(grid, { kind: 'line', id }) >= 0 || lines.findIndex((other) => other.id === id) < i,
  )
  if (taken) throw new InputError(`There is already a line “${taken.id}”.`, 'Give the new line another id.')
  const added = lines.map((line) => placeLine(grid, line))
  const longer = { ...grid, lines: appendedLines(withRatingColumn(grid, lines), added) }
  const { electrical } = grid
  // A case that already has lines without impedances serves no electrical study.
  if (!electrical || electrical.branches.x.length < grid.lines.count) return longer

  const findings: ImportFinding[] = []
  const parameters = added.map((each, i): LineParameters => {
    const { assumed, warning } = assumedParameters(grid, electrical, each)
    if (warning)
      findings.push({
        check: 'assumed-line',
        severity: 'warning',
        message: warning,
        lines: [grid.lines.count + i],
      })
    const { r = assumed.r, x = assumed.x, b = assumed.b, ratingMva = assumed.ratingMva } = each.line
    return { r, x, b, ratingMva }
  })
  return {
    ...longer,
    electrical: { ...electrical, branches: appendedBranches(electrical.branches, parameters) },
    findings: [...grid.findings, ...findings],
  }
}

/** The first of `new-1`, `new-2`, … that neither the grid nor `taken` has. */
export function unusedLineId(grid: Grid, taken: readonly string[] = []): string {
  for (let number = 1; ; number++) {
    const id = `new-${number}`
    if (!taken.includes(id) && findAsset(grid, { kind: 'line', id }) < 0) return id
  }
}
