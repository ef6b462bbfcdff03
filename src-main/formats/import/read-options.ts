import * as z from 'zod'

/** How to read a grid, where its files do not say. Each is a flag of every command. */
export const readOptions = z.object({
  columns: z.array(z.string()).optional().meta({
    label: 'Column roles',
    help: 'Roles of columns, as ROLE=COLUMN or TABLE:ROLE=COLUMN, such as from=Start,to=End, or start=Off,end=On in an outage log. A column is a name or a number; none clears the role.',
  }),
  skip: z.array(z.string()).optional().meta({
    label: 'Tables to leave out',
    help: 'Files or sheets to leave out, by name.',
  }),
  crs: z.string().optional().meta({
    label: 'Coordinate system',
    help: 'The system of projected coordinates: EPSG:CODE, a PROJ string or a .prj file.',
  }),
  snap: z.number().min(0).max(50_000).optional().meta({
    label: 'Snap distance',
    unit: 'm',
    help: 'Where lines are joined by their geometry, an end joins what lies this close; 1 m by default, and 100 m to a station of OpenStreetMap.',
  }),
  endsOnly: z.boolean().optional().meta({
    label: 'Join only end to end',
    help: 'An end joins neither the middle of another line nor the outline of a substation.',
  }),
  joinBy: z.enum(['names', 'geometry']).optional().meta({
    label: 'Join lines by',
    help: 'What counts where lines have both end columns and geometry; by default the names, with a warning where the two disagree.',
  }),
  mergeIds: z.boolean().optional().meta({
    label: 'Merge similar ids',
    help: 'An end whose id differs from a node’s only in case or spacing, or is that node’s name, is that node. In an outage log, causes, feeders and regions that differ only in case or punctuation become one.',
  }),
  estimateImpedances: z.boolean().optional().meta({
    label: 'Estimate impedances',
    help: 'Gives the lines of a map, such as OpenStreetMap, the standard type for their voltage, so that flows can be run. Results are marked as estimated.',
  }),
  snapshot: z.string().optional().meta({
    label: 'PyPSA snapshot',
    help: 'The snapshot of a PyPSA network, by its name or its number from 1; the first by default.',
  }),
  skipBadRows: z.boolean().optional().meta({
    label: 'Skip bad rows',
    help: 'Leaves out the rows of a grid’s tables or an outage log that would be refused, and says which.',
  }),
  separator: z.string().optional().meta({
    label: 'Separator',
    help: 'The sign between the cells of a text table, such as ^, or tab or space; by default it is detected.',
  }),
  encoding: z.string().optional().meta({
    label: 'Text encoding',
    help: 'The code page of text that is not Unicode, such as windows-1256.',
  }),
  decimal: z.enum(['point', 'comma']).optional().meta({
    label: 'Decimal mark',
    help: 'Settles numbers such as 1,234 where the table does not.',
  }),
  dates: z.enum(['day-first', 'month-first']).optional().meta({
    label: 'Order of dates',
    help: 'Settles dates such as 03/04/2022 where the table does not.',
  }),
  timezone: z.string().optional().meta({
    label: 'Time zone',
    help: 'The zone of an outage log’s clock times and calendar days, such as America/New_York; by default times are taken as written.',
  }),
})

export type ReadOptions = z.output<typeof readOptions> & {
  /** Set for a study that needs no impedances, so that a reader may save the work of deriving them. */
  skipsImpedances?: boolean
  /** Set for a study that takes an outage log, so that a table of unknown columns is refused with a log's remedy. */
  expectsLog?: boolean
  /** Those of `columns` that a table outside the grid's files has. */
  columnsUsedElsewhere?: string[]
}

export type DateOrder = NonNullable<ReadOptions['dates']>
