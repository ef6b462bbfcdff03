import * as z from 'zod'
import { allStudies } from './catalogue'
import { count, ESTIMATED, list, text } from './shared/schema'
import { saysIfEstimated, type Study } from './study'

const schemaFiles = import.meta.glob<z.ZodRawShape>(['./*/schema.ts', '!./shared/*'], {
  import: 'default',
  eager: true,
})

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

function schemaOf(study: Study): z.ZodObject {
  const fields = schemaFiles[`./${study.name}/schema.ts`]
  return z.object(saysIfEstimated(study) ? { ...fields, ...ESTIMATED } : fields)
}

/** What each command prints with `--json`. The manual's reference is made from these, and a test holds the commands to them. */
export async function jsonSchemas(): Promise<Map<string, z.ZodObject>> {
  const ofStudies = (await allStudies()).map((study) => [study.name, schemaOf(study)] as const)
  const ofOthers = Object.entries(OTHER_COMMANDS).map(([name, fields]) => [name, z.object(fields)] as const)
  return new Map([...ofStudies, ...ofOthers])
}
