import * as z from 'zod'

/** How to read a grid, where its files do not say. Each is a flag of every command. */
export const readOptions = z.object({
  columns: z.array(z.string()).optional().meta({
    label: 'Column roles',
    help: 'Roles of columns, as ROLE=COLUMN or TABLE:ROLE=COLUMN, such as from=Start,to=End. A column is a name or a number; none clears the role.',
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
    help: 'Where lines have geometry and no end columns, ends this close are one node; 1 m by default.',
  }),
  encoding: z.string().optional().meta({
    label: 'Text encoding',
    help: 'The code page of text that is not Unicode, such as windows-1256.',
  }),
  decimal: z.enum(['point', 'comma']).optional().meta({
    label: 'Decimal mark',
    help: 'Settles numbers such as 1,234 where the table does not.',
  }),
})

export type ReadOptions = z.output<typeof readOptions>
