// A feeder as a Grid: with a balanced case if the script has the impedances for one, and else without.
import { InputError } from '../../errors'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import type { Grid, ImportFinding } from '../../grid/grid'
import { BALANCED_EQUIVALENT } from '../../grid/provenance'
import { option, phrase, withFlags } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { BASE_MVA, CaseBuilder } from '../electrical/case-builder'
import { withDetails, withoutCase, type LineDetails } from '../electrical/case-details'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { ReadOptions } from '../import/read-options'
import { BalancedCase, hasImpedances, withStartingVoltages } from './balanced/balanced-case'
import { banksOf } from './balanced/banks'
import type { DssCircuit } from './circuit'
import { deviceColumns } from './devices'
import type { DssElement } from './element'
import { failureColumns, failureFindings } from './failures'
import { Feeder, type FeederBranch } from './feeder'
import { capacityOf, loadOf } from './injections'
import { Levels } from './levels'
import { constructionOf } from './phases'
import { ratingOf } from './ratings'

const PHASES = 'Phases are not modelled: each bus is one node, whatever its phases.'
const WITHOUT_CASE =
  'Studies of topology, supply and reliability apply; a power flow could only be estimated.'

/** The loads that leave their customers at OpenDSS's default of one, if any other load states them. */
function loadsWithAssumedCustomers({ equipment }: Feeder): Set<DssElement> {
  const loads = equipment.map(({ element }) => element).filter(({ type }) => type === 'load')
  const unstated = loads.filter(({ values }) => !values.has('numcust'))
  return new Set(unstated.length < loads.length ? unstated : [])
}

function built(feeder: Feeder, levels: Levels, file: string, balanced?: BalancedCase): Grid {
  const builder = new CaseBuilder(file, BASE_MVA)
  const multiplier = feeder.circuit.options.number('loadmult') ?? 1
  const assumed = loadsWithAssumedCustomers(feeder)
  feeder.buses.forEach((id, bus) =>
    builder.addBus(Object.assign({ id, kv: levels.kv[bus] }, balanced?.busValues(bus))),
  )
  for (const branch of feeder.branches) {
    const { id, from, to, inService } = branch
    builder.addBranch(balanced?.branchData(branch) ?? { id, from, to, inService, x: 0 })
  }
  for (const equipment of feeder.equipment) {
    const { element, bus, inService } = equipment
    const item = { id: element.label, bus, inService }
    if (element.type === 'load') {
      const customers = assumed.has(element) ? 1 : element.number('numcust')
      builder.addLoad(Object.assign(loadOf(element, multiplier), item, { customers }))
    } else if (element.type !== 'capacitor' && element.type !== 'reactor')
      builder.addGenerator({ ...item, ...capacityOf(element), ...balanced?.unitValues(equipment) })
  }
  balanced?.addShuntsAndControls(builder)
  for (const omission of feeder.omissions) builder.omissions.add(omission)
  const grid = builder.finish({ checkStored: false })
  return balanced ? { ...withStartingVoltages(grid), estimated: BALANCED_EQUIVALENT } : withoutCase(grid)
}

/** Faulty impedances cost a feeder its case, and nothing else. */
function withCaseIfAny(feeder: Feeder, levels: Levels, file: string, options: ReadOptions): Grid {
  const withWarning = (grid: Grid, text: string): Grid => ({
    ...grid,
    findings: [warning('phases', { file }, `${PHASES} ${text}`), ...grid.findings],
  })
  let reason = 'Most of its branches have no impedances.'
  if (options.estimateImpedances) reason = 'Its own impedances are not read, since an estimate was asked for.'
  else if (options.skipsImpedances) return built(feeder, levels, file)
  else if (hasImpedances(feeder))
    try {
      const grid = built(feeder, levels, file, new BalancedCase(feeder, levels))
      return withWarning(grid, 'The impedances are read as a balanced equivalent.')
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      reason = `Its impedances cannot be read: ${withFlags(error.problem.cause)}`
    }
  return withWarning(built(feeder, levels, file), `${reason} ${WITHOUT_CASE}`)
}

function lineDetails(branch: FeederBranch, { circuit, devices }: Feeder, ratingMw?: number): LineDetails {
  const { element, phases } = branch
  const isSwitch = element.flag('switch', false)
  const code = constructionOf(element, circuit)?.definition
  const unitKm = element.unitKm('units') ?? (code?.type === 'linecode' ? code.unitKm('units') : undefined)
  const columns = { kind: isSwitch ? 'switch' : element.type, phases }
  return {
    km: element.type === 'line' && !isSwitch && unitKm ? unitKm * (element.number('length') ?? 1) : undefined,
    columns: Object.assign(
      columns,
      deviceColumns(element, branch.terminals, devices),
      failureColumns(branch),
      {
        [FEEDER_COLUMNS.ratingMw]: ratingMw,
      },
    ),
  }
}

function findingsOf(feeder: Feeder, grid: Grid, file: string): ImportFinding[] {
  const findings = failureFindings(feeder, file)
  const assumed = loadsWithAssumedCustomers(feeder).size
  if (assumed > 0) {
    const message = `One customer is assumed, as in OpenDSS, at each load without NumCust (${counted(assumed, 'load')}).`
    findings.push(warning('assumed-customers', { file }, message))
  }
  const banks = banksOf(feeder)
  if (banks.length > 0) {
    const message = `The units of ${counted(banks.length, 'single-phase bank')} are parallel lines. To cut off what a bank feeds, take all of its lines out.`
    findings.push(warning('banks', { file }, message, { lines: banks.flat().slice(0, 50) }))
  }
  if (grid.electrical?.controls) {
    const message = phrase`The regulators stay at the script’s taps, unless a power flow is given ${option('controls')}.`
    findings.push(warning('regulators', { file }, message))
  }
  return findings
}

export async function feederGrid(circuit: DssCircuit, file: string, context: ReadContext): Promise<Grid> {
  const feeder = new Feeder(circuit)
  const levels = new Levels(feeder)
  const grid = withCaseIfAny(feeder, levels, file, context.options)
  const nodes = feeder.buses.map((name) => {
    const place = circuit.coordinates.get(name)
    return { x: place?.[0], y: place?.[1] }
  })
  const lines = feeder.branches.map((branch) => {
    // A case holds its own ratings.
    const rating = grid.electrical ? undefined : ratingOf(branch, circuit, levels.kv[branch.from])
    return lineDetails(branch, feeder, rating?.normalMva)
  })
  const findings = [...grid.findings, ...findingsOf(feeder, grid, file)]
  const crs = circuit.areDegrees ? 'EPSG:4326' : undefined
  return withDetails({ ...grid, findings }, { file, nodes, lines, crs }, context)
}
