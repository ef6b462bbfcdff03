// The glossary and the reference are made from the code's own declarations. `npx vitest run test/reference -u` writes them anew.
import { readFileSync } from 'node:fs'
import { format, resolveConfig } from 'prettier'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { readOptions } from '../src-main/formats/import/read-options'
import { allStudies } from '../src-main/studies/catalogue'
import { fieldsOf } from '../src-main/studies/parameters'
import { jsonSchemas } from '../src-main/studies/json-schemas'
import { TERMS } from '../src-main/studies/shared/terms'

const table = (...rows: string[][]) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)]
    .map((cells) => `| ${cells.map((cell) => cell.replace(/[|*<]/g, '\\$&')).join(' | ')} |`)
    .join('\n')

async function expectPage(path: string, ...paragraphs: string[]) {
  const page = await format(paragraphs.join('\n\n'), { ...(await resolveConfig(path)), filepath: path })
  await expect(page).toMatchFileSnapshot(`../${path}`)
}

test('the glossary has every term that a study explains', async () => {
  const terms: Record<string, string> = Object.assign(
    {},
    ...Object.values(TERMS),
    ...(await allStudies()).map(({ terms }) => terms),
  )
  const rows = Object.entries(terms).sort(([a], [b]) => a.localeCompare(b, 'en'))
  await expectPage(
    'docs/glossary.md',
    '# Glossary',
    'The window and the reports explain their terms in these words.',
    table(['Term', 'Meaning'], ...rows),
  )
})

type Schema = z.core.JSONSchema.JSONSchema

const notNull = (schema: Schema): Schema => ({
  ...schema.anyOf?.find(({ type }) => type !== 'null'),
  ...schema,
})
const innerOf = ({ items, additionalProperties }: Schema) =>
  (items ?? additionalProperties) as Schema | undefined

function typeOf(given: Schema): string {
  const schema = notNull(given)
  const inner = innerOf(schema)
  const types = [schema.type].flat().filter((type) => type !== 'null')
  const name = inner ? `${schema.items ? 'list' : 'map'} of ${typeOf(inner)}` : types.join(' or ')
  const isNullable = [given, ...(given.anyOf ?? [])].flatMap(({ type }) => type).includes('null')
  return isNullable ? `${name} or null` : name
}

function stepInto({ items, additionalProperties }: Schema) {
  if (items) return '[].'
  return additionalProperties ? '.KEY.' : '.'
}

/** A row for each field, those within others too. An object with a title is spelled out the first time only. */
function fieldRows(schema: Schema, prefix: string, spelled: Set<string>): string[][] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, given]) => {
    const field = notNull(given as Schema)
    const inner = notNull(innerOf(field) ?? field)
    const path = `${prefix}${key}`
    const isKnown = inner.title && spelled.has(inner.title)
    if (inner.title) spelled.add(inner.title)
    const meaning = `${field.description}${isKnown ? ` It has the fields of ${inner.title === 'loss' ? 'a loss' : inner.title}.` : ''}`
    const within = stepInto(field)
    return [
      [`\`${path}\`${schema.required?.includes(key) ? '' : ' †'}`, typeOf(given as Schema), meaning],
      ...(isKnown ? [] : fieldRows(inner, path + within, spelled)),
    ]
  })
}

test('the reference has the JSON of every command', async () => {
  for (const { name } of await allStudies()) expect([...(await jsonSchemas()).keys()]).toContain(name)
  const spelled = new Set(['loss'])
  await expectPage(
    'docs/reference/json.md',
    '# JSON of each command',
    'These are the fields that `--json` prints, and that a [script](api.md) gets as `summary`. `gridscope schema COMMAND` prints the same as JSON Schema. Later releases may add fields, and keep these.',
    'A field marked † is there only for some grids or options. A loss is an object with the `unservedMw`, `customersOut` and `nodesOut` of [`supply`](#supply).',
    ...[...(await jsonSchemas())].flatMap(([name, schema]) => [
      `## ${name}`,
      table(['Field', 'Type', 'Meaning'], ...fieldRows(z.toJSONSchema(schema, { io: 'input' }), '', spelled)),
    ]),
  )
})

const defaultInWords = (usual: unknown) => (usual === undefined ? '' : `\`${usual}\``)

function optionTable(schema: z.ZodObject) {
  const rows = fieldsOf(schema).map(
    ({ key, renamedTo, type, list, choices, unit, help, required, default: usual }) => [
      `\`${renamedTo ?? key}\``,
      `${list ? 'list of ' : ''}${choices?.map((choice) => `\`${choice}\``).join(', ') ?? type}${unit ? ` (${unit})` : ''}`,
      required ? 'required' : defaultInWords(usual),
      renamedTo ? `${help} Its former name, \`${key}\`, works too.` : help,
    ],
  )
  return rows.length
    ? table(['Option', 'Takes', 'Default', 'Meaning'], ...rows)
    : 'It has no options of its own.'
}

test('the reference has the script API, with every option', async () => {
  await expectPage(
    'docs/reference/api.md',
    '# The script API',
    'The package `gridscope` exports what follows; [the example](../examples/weakest-nodes.mjs) shows it in use. An option is a flag of the command line in camel case, so `maxKm` is `--max-km`. A result’s `summary` is [the command’s JSON](json.md).',
    `\`\`\`ts\n${readFileSync('out/main/api.d.cts', 'utf8')
      .replaceAll('export declare ', 'export ')
      .replace(/^(\/\*\*.*\n)?export /gm, '\n$&')}\`\`\``,
    '## Options of `readGrid`',
    optionTable(readOptions),
    '## Options of `runStudy`',
    'Every study also takes `changes`, `seed`, `threads`, `cluster` and `conf`, as on the [command line](../command-line.md).',
    ...(await allStudies()).flatMap(({ name, question, parameters }) => [
      `### ${name}`,
      `[${question}](../studies/${name}.md)`,
      optionTable(parameters),
    ]),
  )
})
