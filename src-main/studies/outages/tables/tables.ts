import { numberColumn, type Table } from '../../../results/tables/table'
import type { RecordAnalysis } from '../analysis/analysis'
import type { LogCheck } from '../checks/check'
import { assetsTable, causesTable, feedersTable, regionsTable } from './by-group'
import { cellsTable, hotspotsTable, testsTable } from './by-place'
import { daysTable, eventsTable, monthsTable, yearsTable } from './by-time'
import { withheldRows, wordsColumn } from './columns'

const checksTable = (checks: LogCheck[]): Table => ({
  id: 'checks',
  title: 'Health check',
  withheld: withheldRows(checks, ({ namesRows = false }) => namesRows),
  columns: [
    wordsColumn(
      'finding',
      'Finding',
      checks.map(({ sentence }) => sentence),
    ),
    wordsColumn(
      'check',
      'Check',
      checks.map(({ check }) => check),
    ),
    numberColumn(
      'count',
      'Rows or days',
      checks.map(({ count }) => count),
    ),
  ],
})

const TABLES = [
  yearsTable,
  hotspotsTable,
  feedersTable,
  assetsTable,
  causesTable,
  regionsTable,
  eventsTable,
  testsTable,
  monthsTable,
  daysTable,
  cellsTable,
]

export const outagesTables = (analysis: RecordAnalysis, checks: LogCheck[]): Table[] => [
  ...TABLES.flatMap((tableOf) => tableOf(analysis) ?? []),
  checksTable(checks),
]
