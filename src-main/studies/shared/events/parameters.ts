import * as z from 'zod'
import { LONGEST_REPAIR_H } from '../../../formats/hazard/damage-table'
import type { EventKind } from '../../../formats/hazard/file-facts'
import { flagParameter, withEachMeta, withMeta } from '../../parameters'
import type { ParameterMeta } from '../../study'
import { priceParameters, supplyParameters } from '../supply/parameters'
import { PUBLISHED_CURVES } from './curves/published'

const number = (
  label: string,
  help: string,
  unit?: string,
  type: z.ZodNumber = z.number().positive(),
): z.ZodOptional<z.ZodNumber> => type.optional().meta({ label, help, unit, advanced: true })

const text = (label: string, help: string, picks?: 'file'): z.ZodOptional<z.ZodString> =>
  z.string().optional().meta({ label, help, picks, advanced: true })

const shift = z.number().min(-3000).max(3000)

const anyEventParameters = {
  event: z.array(z.string()).optional().meta({
    label: 'Event',
    help: 'Storm tracks (HURDAT2, IBTrACS), a ShakeMap, a raster or polygons.',
    picks: 'files',
  }),
  drawn: z.string().optional().meta({
    label: 'Drawn track or area',
    help: 'In place of a file: a LINESTRING for a storm, or a POLYGON.',
    drawn: true,
    excludes: 'event',
  }),
  storm: z.string().optional().meta({
    label: 'Storm',
    help: 'Of an archive, such as “Ike 2008”. By default, all as an event set.',
  }),
  fragility: z
    .string()
    .optional()
    .meta({
      label: 'Fragility',
      help: 'Your table of curves, or published ones by name.',
      picks: 'file',
      presets: PUBLISHED_CURVES.map(({ name }) => name),
    }),
  holds: z.enum(['depth', 'level', 'wind', 'pga']).optional().meta({
    label: 'The raster holds',
    help: 'For a raster or polygons: water depth or water level, sustained wind, or peak ground acceleration. Values without a unit are taken in m, m/s or g.',
    advanced: true,
  }),
  eventUnit: text(
    'Unit of the event’s values',
    'Such as ft, cm, kt, mph or %g, for a raster or polygons that name none or a wrong one.',
  ),
  intensityColumn: text(
    'Column of intensities',
    'For polygons: the column with their values. By default intensity.',
  ),
  crews: z.int().min(1).max(100_000).optional().meta({
    label: 'Crews',
    help: 'Their repairs give hours, energy and money.',
  }),
  bypassHours: z.number().min(0).max(LONGEST_REPAIR_H).optional().meta({
    label: 'Bypass time',
    unit: 'h',
    help: 'After this long, a damaged site carries power again without waiting for a crew. Its repair is still priced.',
    advanced: true,
  }),
  ...withMeta(supplyParameters, { advanced: true }),
  regions: supplyParameters.regions,
  runs: z.int().min(1).max(1_000_000).optional().meta({
    label: 'Samples',
    help: 'Of each event. By default up to 1,000: fewer with dispatch, crews, many events or a large grid.',
    advanced: true,
  }),
  over: text(
    'Move the storm over',
    'A town, or a longitude and latitude such as -95.37,29.76. The track is shifted to pass over it.',
  ),
  shiftEastKm: number('Shift east', 'Moves the storm’s whole track; negative is west.', 'km', shift),
  shiftNorthKm: number('Shift north', 'Moves the storm’s whole track; negative is south.', 'km', shift),
  strength: number(
    'Strength',
    'Multiplies the storm’s top wind, and by its square the drop in pressure.',
    undefined,
    z.number().min(0.1).max(2),
  ),
  intensity: number(
    'Intensity of what is drawn',
    'A track’s top wind in m/s, by default 50; an area’s intensity, by default 1.',
  ),
  trackSpeed: number('Speed of a drawn storm', 'By default 20.', 'km/h', z.number().min(1).max(150)),
  gustFactor: number(
    'Gust factor',
    'Multiplies the wind before it meets the curves, for curves that mean gusts.',
    undefined,
    z.number().min(0.5).max(3),
  ),
  stepMinutes: z.number().min(1).max(360).default(15).meta({
    label: 'Time step',
    unit: 'min',
    help: 'Of a storm’s track. Hourly steps miss peaks of the wind.',
    advanced: true,
  }),
  siteMetres: z.number().min(0).max(1000).optional().meta({
    label: 'Size of a site',
    unit: 'm',
    help: 'Nodes this close to a site’s first node fail with it: by default 20 with Hazus’s curves, and otherwise 5. With 0, only those at the very same place do.',
    advanced: true,
  }),
  independentCircuits: flagParameter(
    'Independent circuits',
    'Lines between the same two sites fail apart, not together as on one tower.',
    true,
  ),
  ground: text(
    'Column of ground heights',
    'For a water level: the node column, in m over the same datum. By default ground_m or elevation.',
  ),
  eventCrs: text(
    'The event’s coordinate system',
    'An EPSG code, a PROJ string or a .prj file, for a raster that names none.',
  ),
  years: number(
    'Years covered',
    'By an archive of storms. By default, from the first storm’s year to the last’s.',
  ),
  rates: text('Rates', 'A table of “storm” and “rate”, in times a year, in place of equal rates.', 'file'),
  returnPeriods: z.array(z.number().min(1)).optional().meta({
    label: 'Return periods',
    unit: 'years',
    help: 'One for each event file, which makes them an event set.',
    advanced: true,
  }),
  ...priceParameters,
  feederRepairCost: number(
    'Cost of feeder repairs',
    'For each customer whose feeder breaks. By default 300, which is an assumption.',
    'per customer',
    z.number().min(0),
  ),
  kwPerCustomer: number(
    'Load of a customer',
    'For prices, where the grid has only MW or only customers. By default 3, which is an assumption.',
    'kW',
  ),
}

const STORMS: EventKind[] = ['track', 'archive', 'drawn']
const MAPS: EventKind[] = ['raster', 'polygons']
/** What may be wind, and so may break feeders. */
export const WINDS: EventKind[] = [...STORMS, ...MAPS]

/** The form shows each of these only where it applies. */
const IN_THE_FORM: Partial<Record<keyof typeof anyEventParameters, Partial<ParameterMeta>>> = {
  storm: { forEvents: ['archive'], lists: 'storms' },
  years: { forEvents: STORMS },
  rates: { forEvents: STORMS },
  over: { forEvents: STORMS, fold: 'What if' },
  shiftEastKm: { forEvents: STORMS, fold: 'What if' },
  shiftNorthKm: { forEvents: STORMS, fold: 'What if' },
  strength: { forEvents: STORMS, fold: 'What if' },
  stepMinutes: { forEvents: STORMS },
  intensity: { forEvents: ['drawn'] },
  trackSpeed: { forEvents: ['drawn'] },
  holds: { forEvents: [...MAPS, 'drawn'] },
  eventUnit: { forEvents: MAPS },
  eventCrs: { forEvents: MAPS },
  ground: { forEvents: MAPS, lists: 'node columns' },
  intensityColumn: { forEvents: ['polygons'], lists: 'event columns' },
  returnPeriods: { forEvents: [...MAPS, 'shakemap'] },
  bypassHours: { onlyWith: ['crews'] },
  population: { advanced: false },
  gustFactor: { forEvents: WINDS },
  feederRepairCost: { forEvents: WINDS, fold: 'Prices' },
  kwPerCustomer: { forEvents: WINDS, fold: 'Prices' },
}

/** What `hazard` and `reinforce --event` both take. */
export const hazardParameters = withEachMeta(anyEventParameters, IN_THE_FORM)

export type HazardChoices = z.output<z.ZodObject<typeof hazardParameters>>
