import * as z from 'zod'
import { BACKBONE } from './backbone'
import { ELECTRICAL } from './electrical'
import { FAILURE } from './failure'
import { count, ESTIMATED, list, text } from './fields'
import { INSULATORS } from './insulators'
import { PLANNING } from './planning'
import { STRUCTURE } from './structure'
import { SUPPLY } from './supply'

const OTHER_COMMANDS = {
  report: {
    file: text('The file written.'),
    sections: list('The studies in it.', z.string()),
    findings: list('The findings of page one.', z.string()),
  },
  export: {
    files: list('The files written.', z.string()),
    nodes: count('The nodes in them.'),
    lines: count('The lines in them.'),
    studies: list('The studies whose results went with the grid.', z.string()),
  },
  generate: { folder: text('The sample’s folder.'), files: list('The files written.', z.string()) },
}

const withFields = (
  commands: Record<string, z.ZodRawShape>,
  more: z.ZodRawShape = {},
): [string, z.ZodObject][] =>
  Object.entries(commands).map(([name, shape]) => [name, z.object({ ...shape, ...more })])

/** What each command prints with `--json`. The manual's reference is made from these, and a test holds the commands to them. */
export const OUTPUT_SCHEMAS = new Map([
  ...withFields(STRUCTURE),
  ...withFields({ ...FAILURE, ...SUPPLY, ...ELECTRICAL, ...PLANNING }, ESTIMATED),
  ...withFields({ ...BACKBONE, ...INSULATORS, ...OTHER_COMMANDS }),
])
