import * as z from 'zod'

export const reportOptions = z.object({
  title: z.string().max(160).optional().meta({ label: 'Title', help: 'By default, the grid’s name.' }),
  author: z.string().max(120).optional().meta({ label: 'Author', help: 'Printed under the title.' }),
  organisation: z
    .string()
    .max(120)
    .optional()
    .meta({ label: 'Organisation', help: 'Printed under the title.' }),
  summary: z.string().max(1500).optional().meta({
    label: 'Summary',
    help: 'Your own words in place of page one’s findings, a line for each.',
    long: true,
  }),
  notes: z
    .string()
    .max(4000)
    .optional()
    .meta({ label: 'Notes', help: 'Printed at the end of the brief.', long: true }),
  loadIs: z.enum(['peak', 'mean']).optional().meta({
    label: 'The load is',
    help: 'Whether the grid’s load is the year’s peak or its mean. By default the report says that this is not known.',
  }),
  annex: z.boolean().default(true).meta({
    label: 'Technical annex',
    help: 'Add each study’s chapter, the methods and the data’s quality to the brief.',
  }),
  logo: z
    .string()
    .optional()
    .meta({ label: 'Logo', help: 'A PNG or JPEG image of up to 2 MB.', picks: 'file' }),
  font: z.string().optional().meta({
    label: 'Font',
    help: 'A TrueType or OpenType file, for scripts that ours lacks, such as Chinese.',
    picks: 'file',
  }),
  paper: z.enum(['A4', 'Letter']).default('A4').meta({ label: 'Paper', help: 'The size of the pages.' }),
  sections: z
    .array(z.string())
    .optional()
    .meta({ label: 'Sections', help: 'The studies to include, by their command names.' }),
  public: z.boolean().default(false).meta({
    label: 'Public edition',
    help: 'Leave out the names, ids and exact places of all assets, and of a log its single outages and places with few customers.',
  }),
  compare: z.array(z.string()).optional().meta({
    label: 'Compare with',
    help: 'The files of a second grid, to set beside this one.',
    picks: 'files',
  }),
})

export type ReportOptions = z.output<typeof reportOptions>

export const REPORT_FORMATS = ['pdf', 'docx', 'html', 'xlsx'] as const

export type ReportFormat = (typeof REPORT_FORMATS)[number]
