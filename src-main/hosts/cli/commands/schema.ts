import type { Command } from 'commander'
import * as z from 'zod'
import { InputError } from '../../../errors'

export default function declare(program: Command): void {
  program
    .command('schema')
    .summary('Print the JSON Schema of what a command prints with --json.')
    .argument('<command>', 'Such as attack.')
    .addHelpText('after', '\nExample:\n  gridscope schema powerflow')
    .action(async (name: string) => {
      const { jsonSchemas } = await import('../../../studies/json-schemas')
      const schemas = await jsonSchemas()
      const schema = schemas.get(name)
      if (!schema)
        throw new InputError(
          `No command “${name}” prints JSON.`,
          `Choose from ${[...schemas.keys()].join(', ')}.`,
        )
      // As an input, an object may have further fields, which later releases add.
      console.log(JSON.stringify(z.toJSONSchema(schema, { io: 'input' }), null, 2))
    })
}
