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
      const { OUTPUT_SCHEMAS } = await import('../../../studies/schemas/outputs')
      const schema = OUTPUT_SCHEMAS.get(name)
      if (!schema)
        throw new InputError(
          `No command “${name}” prints JSON.`,
          `Choose from ${[...OUTPUT_SCHEMAS.keys()].join(', ')}.`,
        )
      // As an input, an object may have further fields, which later releases add.
      console.log(JSON.stringify(z.toJSONSchema(schema, { io: 'input' }), null, 2))
    })
}
