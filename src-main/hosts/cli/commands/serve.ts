import type { Command } from 'commander'
import * as z from 'zod'
import { readOptions } from '../../../formats/import/read-options'
import { parseParameters, type Values } from '../../../studies/parameters'
import { computeOptions } from '../../../studies/run-options'
import { addFlags } from '../flags'

const options = z.object({
  port: z
    .int()
    .min(0)
    .max(65535)
    .default(0)
    .meta({ label: 'Port', help: 'The loopback port; 0 takes any free one.' }),
  open: z.boolean().default(true).meta({ label: 'Open', help: 'Open the default browser.' }),
  ...computeOptions.shape,
})

async function serve(inputs: string[], flags: Values): Promise<void> {
  const { port, open, ...computing } = parseParameters(options, flags)
  const [{ Workspace }, { createHandler }, { listen }, { openBrowser }] = await Promise.all([
    import('../../../workspace/workspace'),
    import('../../../workspace/handler'),
    import('../../browser/server'),
    import('../../browser/open-browser'),
  ])
  const workspace = new Workspace(computing)
  try {
    const handles = inputs.map((path) => workspace.files.register(path))
    if (handles.length > 0) await workspace.openFiles(handles, parseParameters(readOptions, flags))
    const server = await listen(createHandler(workspace), port)
    console.log(`Gridscope is running in the browser, on this machine only. Ctrl+C stops it.\n${server.url}`)
    if (open) openBrowser(server.url)
    await new Promise((resolve) =>
      ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.once(signal, resolve)),
    )
    server.close()
  } finally {
    await workspace.dispose()
  }
}

export default function declare(program: Command): void {
  const command = program
    .command('serve')
    .description('Open the window in a browser.')
    .argument('[input...]', 'The files of a grid to open, or their folder.')
    .addHelpText('after', '\nExample:\n  gridscope serve grid')
    .action(serve)
  addFlags(command, options)
  addFlags(command, readOptions, 'Reading:')
}
