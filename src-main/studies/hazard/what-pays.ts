// `reinforce --event`: the measures that cut a hazard's expected loss most, judged on samples that the search never saw.
import { indices } from '../../engine/arrays'
import { sortedOrder } from '../../engine/sort'
import { total } from '../../engine/supply/network'
import { InputError } from '../../errors'
import { nodeId } from '../../grid/lookup'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import type { Outcome, StudyContext } from '../study'
import { capitalised, lossFigures, lossJson, roughly } from '../supply/loss-report'
import { costOf, pricesInWords } from '../supply/money'
import { withSolver } from '../supply/setting'
import { footprintPaint, intensityTitle } from './footprint-layer'
import { lineOptions, withLines } from './new-line-options'
import {
  gainChart,
  measureTable,
  paybackChart,
  planLayer,
  planTable,
  type JudgedMeasure,
} from './plan-figures'
import { mostOfEachKind, PlanMeasures, type PlanMeasure } from './plan-measures'
import type { HazardPlanChoices } from './plan-parameters'
import { searchPlan } from './plan-search'
import { assessRisk, standardError, type Risk, type RiskRequest } from './risk'
import { riskModel, usualRuns, type RiskModel } from './risk-model'
import { caveats, expectedInWords, riskJson, roundedAmount } from './risk-words'

const ASSUMED_CREWS = 20
const USUAL_MAX_KM = 100
/** Later measures are judged only together, with the whole plan. */
const MOST_JUDGED_APART = 20
/** Beyond every sample that a search can use. */
const FIRST_FRESH_SAMPLE = 2 ** 24

/** The risk after each of these counts of the plan's measures. */
async function risksAlong(
  model: RiskModel,
  plan: PlanMeasure[],
  sizes: number[],
  request: RiskRequest,
): Promise<Risk[]> {
  const risks: Risk[] = []
  for (const size of sizes) {
    const taken = plan.slice(0, size)
    const built = withLines(
      model,
      taken.flatMap(({ option }) => option ?? []),
      false,
    )
    const spared = taken.filter(({ option }) => !option).map(({ draw }) => draw)
    risks.push(
      ...(await assessRisk(
        built,
        [{ ...request, spared, firstSample: FIRST_FRESH_SAMPLE }],
        'Judging the plan on fresh samples',
      )),
    )
  }
  return risks
}

/** Both have the same luck in each sample, so the error of their difference is far below that of either. */
function errorOfGain({ set }: RiskModel, before: Risk, after: Risk): number {
  if (before.isExact && after.isExact) return 0
  return Math.hypot(
    ...before.events.map(({ values, error }, event) => {
      const later = after.events[event]
      const isPaired = values.unserved.length > 1 && !before.events[event].isExact && !later.isExact
      const own = isPaired
        ? standardError(values.unserved.map((loss, sample) => loss - later.values.unserved[sample]))
        : Math.hypot(error.unserved, later.error.unserved)
      return set.events[event].rate * own
    }),
  )
}

async function plannedOutcome(context: StudyContext, choices: HazardPlanChoices): Promise<Outcome> {
  const most = mostOfEachKind(choices)
  const model = await riskModel(context, choices, false)
  const { setting, set, peak } = model
  const { grid } = setting
  if (!peak.some((intensity) => intensity > 0))
    throw new InputError(
      `${capitalised(set.title)} ${set.isSet ? 'miss' : 'misses'} the grid, so there is nothing to plan against.`,
      'Check that the two cover the same ground.',
    )
  const runs = choices.runs ?? usualRuns(model, undefined)
  const searchRuns = model.sampling.network.flows || set.isSet ? Math.ceil(runs / 2) : runs
  const options =
    most.new > 0
      ? lineOptions(
          model,
          (await assessRisk(model, [{ runs: searchRuns, byNode: true }]))[0],
          choices.maxKm ?? USUAL_MAX_KM,
        )
      : []
  const measures = new PlanMeasures(model, options, choices)
  const chosen = (await searchPlan(withLines(model, options, true), measures, searchRuns)).map((draw) =>
    measures.at(draw),
  )

  const sizes = Array.from(indices(chosen.length + 1)).filter(
    (size) => size <= MOST_JUDGED_APART || size === chosen.length,
  )
  const risks = await risksAlong(model, chosen, sizes, { runs })
  const crews = choices.crews ?? ASSUMED_CREWS
  const repaired =
    setting.unit === 'MW' && chosen.length > 0
      ? await risksAlong(model, chosen, sizes, {
          runs: Math.min(runs, Math.ceil(usualRuns(model, crews) / 2)),
          crews,
        })
      : []
  const harm = repaired.map(({ mean }) => costOf(choices, mean.energy, mean.crewHours))
  const weighed = (cost: number): number => cost * (set.isSet ? measures.yearlyShare : 1)
  const plan = chosen.map((measure, at): JudgedMeasure => {
    if (sizes[at + 1] !== at + 1) return { ...measure, gain: NaN, error: NaN, benefit: NaN, ratio: NaN }
    const benefit = harm[at] - harm[at + 1]
    const gain = risks[at].mean.unserved - risks[at + 1].mean.unserved
    return {
      ...measure,
      gain,
      error: errorOfGain(model, risks[at], risks[at + 1]),
      benefit,
      ratio: benefit / weighed(measure.cost),
    }
  })

  const [before] = risks
  const after = risks[risks.length - 1]
  const gain = {
    unserved: before.mean.unserved - after.mean.unserved,
    customersOut: before.mean.customersOut - after.mean.customersOut,
  }
  const error = errorOfGain(model, before, after)
  const cost = total(plan.map(({ cost }) => cost))
  const benefit = harm[0] - harm[harm.length - 1]
  const period = set.isSet ? ' a year' : ''
  const count = (kind: PlanMeasure['kind'], verb: string, noun: string): string[] => {
    const number = plan.filter((measure) => measure.kind === kind).length
    return number > 0 ? [`${verb} ${counted(number, noun)}`] : []
  }
  const actions = listed([
    ...count('site', 'hardening', 'site'),
    ...count('rebuild', 'rebuilding', 'corridor'),
    ...count('new', 'adding', 'line'),
  ])
  const payback = set.isSet
    ? `It saves ${roughly(benefit)} a year, which is ${formatNumber(benefit / weighed(cost), 2)} times its yearly cost.`
    : `It saves ${roughly(benefit)} in this event${benefit > 0 ? `, so it pays if such an event comes at least once in ${roughly(benefit / (cost * measures.yearlyShare))} years` : ''}.`
  const unpaired = { ...choices, crews: undefined }

  return {
    headline:
      plan.length > 0
        ? `${capitalised(actions)} cuts the expected loss from ${set.title} by ${expectedInWords(setting, gain)}${period}, ${percent(gain.unserved / before.mean.unserved || 0)} of it.`
        : `No measure within these limits cuts the expected loss from ${set.title}, which is ${expectedInWords(setting, before.mean)}${period}.`,
    advice:
      plan.length > 0
        ? [`Against ${set.title}, first ${listed(plan.slice(0, 3).map(({ words }) => words))}.`]
        : [],
    notes: [
      ...(plan.length === 0
        ? [
            `Of the assets that a plan can protect, ${roughly(before.failedNodes)} nodes and ${roughly(before.failedLines)} lines fail${period} on average by these curves.`,
          ]
        : [
            before.isExact && after.isExact
              ? 'The gain is exact for these curves.'
              : `The gain is measured on ${counted(runs, 'sample')}${set.isSet ? ' of each event' : ''} that the search never saw, and has a standard error of ${roundedAmount(setting, error)}.${gain.unserved < 2 * error ? ' That is too large to be sure of any gain.' : ''}`,
            `The plan costs ${roughly(cost)}. ${harm.length > 0 ? `${payback} ` : ''}${measures.costsInWords(plan)}`,
          ]),
      ...(harm.length > 0
        ? [
            `Benefits are counted at ${pricesInWords(choices)}, with ${choices.crews ? '' : 'an assumed '}${counted(crews, 'crew')}.`,
          ]
        : []),
      ...(after.mean.feederUnserved > 0
        ? [
            `No such measure reaches the ${roundedAmount(setting, after.mean.feederUnserved)}${period} that feeders lose.`,
          ]
        : []),
      'What is hardened, rebuilt or new is taken never to fail.',
      ...caveats(model),
    ],
    summary: {
      event: set.title,
      perYear: set.isSet,
      model: setting.model,
      runs,
      before: riskJson(model, before, unpaired),
      after: riskJson(model, after, unpaired),
      gain: { ...lossJson(setting, gain), standardError: error },
      cost,
      benefit,
      benefitOverCost: benefit / weighed(cost),
      measures: plan.map(({ kind, nodes, lines, option, km, cost, gain, error, benefit, ratio }) => ({
        kind,
        nodes: (option ? [option.from, option.to] : Array.from(nodes)).map((node) => nodeId(grid, node)),
        lines: Array.from(lines, (line) => line + 1),
        km,
        cost,
        gain,
        standardError: error,
        benefit,
        benefitOverCost: ratio,
      })),
    },
    findings: () => ({
      figures: [...lossFigures(setting, after.mean), { label: 'Cost', value: cost }],
      measures: measures.changes(plan),
      nothingFound: plan.length === 0,
      confidence:
        'The gain rests on uncertain curves of how easily equipment fails, and takes what is strengthened never to fail. Check the prices before deciding.',
      evidence: { layer: 'plan', chart: harm.length > 0 ? 'payback' : 'gain', table: 'measures' },
    }),
    tables: () => [planTable(plan), measureTable(model, plan)],
    async figures() {
      const [worst] = sortedOrder(
        before.events.map(({ mean }, event) => mean.unserved * set.events[event].rate),
        true,
      )
      const { footprint, title } = set.events[worst]
      const ground = await footprintPaint(
        footprint,
        `${set.isSet ? `${title}: ` : ''}${intensityTitle(set.unit)}`,
        model.bounds,
      )
      return {
        layers: [planLayer(model, plan, ground)],
        charts:
          plan.length === 0
            ? []
            : [
                gainChart(
                  model,
                  sizes,
                  risks.map(({ mean }) => mean.unserved),
                ),
                ...(harm.length > 0 ? [paybackChart(model, plan)] : []),
              ],
      }
    },
  }
}

export const planAgainstHazard = (context: StudyContext, choices: HazardPlanChoices): Promise<Outcome> =>
  withSolver(() => plannedOutcome(context, choices))
