// Observed outages by region, beside the model's.
import { total } from '../../engine/arrays'
import { InputError } from '../../errors'
import { REGION_NAMES } from '../../formats/regions/regions'
import { openTable, requireColumn } from '../../formats/side-tables/read-table'
import { plainName } from '../../formats/table/column-names'
import { tableRows } from '../../formats/table/table-rows'
import { option, phrase } from '../../messages'
import type { Chart } from '../../results/charts/chart'
import type { Json } from '../../results/json'
import { capitalised, counted, listed, roughly } from '../../results/sentences/phrases'
import { numberColumn, type Table } from '../../results/tables/table'
import { regionSums } from '../shared/supply/regions'
import type { Setting } from '../shared/supply/setting'
import { tableSettings, type StudyContext } from '../study'

const TEXTS = { region: ['region', 'county', 'district', ...REGION_NAMES], storm: ['storm', 'event'] }
const OUT = ['customers_out', 'peak_customers_out', 'people_out', 'outages']
const MOST_DRAWN = 10

/** Each listed region's greatest count. With a `storm` column, only this event's rows are used. */
export async function readObserved(
  context: StudyContext,
  path: string,
  { regions, network }: Setting,
  event: string,
): Promise<Map<number, number>> {
  if (!regions || !network.customers)
    throw new InputError(
      'Observed outages are counted in customers by region, and this grid lacks one of the two.',
      phrase`Give ${option('regions')}, and ${option('population')} if the nodes have no customers.`,
    )
  const sheet = await openTable(path, [...TEXTS.region, ...OUT], tableSettings(context))
  requireColumn(sheet, TEXTS.region)
  requireColumn(sheet, OUT)
  const all = await tableRows(sheet, TEXTS, { out: OUT })
  const rows = all.filter(({ storm }) => !storm || plainName(event).startsWith(plainName(storm)))
  const plain = (name: string): string => plainName(name.replace(/\s+(county|parish|district)$/i, ''))
  const numberOf = new Map(regions.names.map((name, region) => [plain(name), region]))
  const peaks = new Map<number, number>()
  const unknown = new Set<string>()
  for (const { region: name = '', out = 0 } of rows) {
    const region = numberOf.get(plain(name))
    if (region === undefined) unknown.add(name)
    else peaks.set(region, Math.max(out, peaks.get(region) ?? 0))
  }
  if (peaks.size === 0)
    throw new InputError(
      rows.length > 0 ? 'It names no region that has a node.' : `It has no row for ${event}.`,
      'Use the names of the regions and of the storm.',
      { file: sheet.name },
    )
  if (unknown.size > 0)
    context.warn(
      `${sheet.name}: These are no regions with a node, and are left out: ${listed([...unknown], 5)}.`,
    )
  return peaks
}

export function observedReport(
  { regions, network, people }: Setting,
  peaks: Map<number, number>,
  share: Float64Array,
): { note: string; summary: Json; table: Table; chart: Chart } | undefined {
  if (!regions || !network.customers) return undefined
  const byRegion = regionSums(regions, network.customers, share)
  const ranked = [...peaks].sort((a, b) => b[1] - a[1])
  const names = ranked.map(([region]) => regions.names[region])
  const observed = ranked.map(([, count]) => count)
  const modelled = ranked.map(([region]) => byRegion[region])
  const x = names.slice(0, MOST_DRAWN).map((_, at) => at)
  return {
    note: `In the ${counted(names.length, 'region')} with observations, ${roughly(total(observed))} ${people} were out at the peaks, where the model expects ${roughly(total(modelled))}. Nothing is fitted to them.`,
    summary: names.map((region, at) => ({ region, observed: observed[at], modelled: modelled[at] })),
    table: {
      id: 'observed',
      title: 'Observed and modelled',
      columns: [
        { key: 'region', title: 'Region', kind: 'text', values: names },
        numberColumn('observed', 'Observed at the peak', observed, 0),
        numberColumn('modelled', 'Expected by the model', modelled, 0),
        numberColumn(
          'ratio',
          'Model over observed',
          modelled.map((count, at) => (observed[at] > 0 ? count / observed[at] : NaN)),
          2,
        ),
      ],
    },
    chart: {
      id: 'observed',
      title: 'Observed and modelled',
      x: { label: 'Region', categories: names.slice(0, MOST_DRAWN) },
      y: { label: `${capitalised(people)} without power` },
      series: [
        { name: 'Observed at the peak', mark: 'bars', colour: 'grey', x, y: observed.slice(0, MOST_DRAWN) },
        { name: 'Expected by the model', mark: 'bars', colour: 'blue', x, y: modelled.slice(0, MOST_DRAWN) },
      ],
    },
  }
}
