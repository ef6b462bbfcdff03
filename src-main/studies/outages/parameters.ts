import * as z from 'zod'
import { extent } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { flagParameter } from '../parameters'
import { matchMetres } from '../shared/record/matching/parameters'
import { logParameters } from '../shared/record/parameters'

export const outagesParameters = z.object({
  customers: z.string().optional().meta({
    label: 'Customers served',
    needsInLog: 'customers',
    help: 'SAIDI and SAIFI need this: one number, or one for each year, as 2023=41000,2024=41800. By default, the customers of the grid or the regions.',
  }),
  ...logParameters,
  cellKm: z.number().min(0.05).default(1.4).meta({
    label: 'Hotspot cell',
    needsInLog: 'places',
    unit: 'km',
    help: 'The edge of the map’s hexagons. The nearest size of H3 is taken.',
  }),
  regions: z.string().optional().meta({
    label: 'Regions',
    help: 'Named polygons in any GIS format, or a table of the log’s regions. With a column “customers”, each gets its own indices.',
    picks: 'file',
  }),
  population: z
    .string()
    .optional()
    .meta({
      label: 'Column of customers',
      help: 'The column of the regions’ file that counts their customers, if it has another name.',
      onlyWith: ['regions'],
    }),
  eventsByRegion: flagParameter(
    'Events by region',
    'Outages of different regions never join into one event. A large utility’s outages overlap all the time.',
    true,
  ),
  clustering: flagParameter(
    'Measure clustering',
    'The spatial correlation in storms and in calm weather, and the areas that storms hit harder.',
    true,
  ),
  years: z.number().positive().optional().meta({
    label: 'Years for the rates',
    help: 'With a grid, the years in which its lines had these faults. By default, those that the chosen days cover.',
    advanced: true,
  }),
  matchMetres,
  event: z.int().min(1).optional().meta({
    label: 'Replay event',
    help: 'Its rank among the events, from 1 for the worst. The result is then that one event.',
    advanced: true,
  }),
  storm: z
    .string()
    .optional()
    .meta({
      label: 'The event’s storm',
      help: 'The name and year of its track, such as “Ida 2021”, for the table of observed outages.',
      onlyWith: ['event'],
      advanced: true,
    }),
  cell: z.string().optional().meta({
    label: 'List a cell',
    needsInLog: 'places',
    help: 'Its H3 id. The result is then the list of that cell’s interruptions.',
    advanced: true,
  }),
  feeder: z.string().optional().meta({
    label: 'List a feeder',
    help: 'The same for a feeder, by its name.',
    advanced: true,
  }),
  substation: z
    .string()
    .optional()
    .meta({
      label: 'That feeder’s substation',
      help: 'Needed where other substations have a feeder of the same name.',
      onlyWith: ['feeder'],
      advanced: true,
    }),
})

export type OutagesChoices = z.output<typeof outagesParameters>

/** A town has too few cells of the usual size to make a map. */
const TOWN = { degrees: 0.25, cellKm: 0.5 }

export function suggestedCells({ log }: Grid): Partial<OutagesChoices> {
  const spans = [log?.lon ?? [], log?.lat ?? []].map(extent).map(([least, most]) => most - least)
  return spans.every((span) => span >= 0 && span < TOWN.degrees) ? { cellKm: TOWN.cellKm } : {}
}
