import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

export interface Served {
  url: string
  pid: number
  stop(signal?: NodeJS.Signals): Promise<void>
}

/** Starts the built `gridscope serve` on a free loopback port. */
export async function serve(
  args: string[] = [],
  env: NodeJS.ProcessEnv = {},
  cli = 'out/main/cli.cjs',
): Promise<Served> {
  const server = spawn(process.execPath, [cli, 'serve', '--no-open', ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  })
  const exited = once(server, 'exit')
  const stop = async (signal?: NodeJS.Signals): Promise<void> => {
    server.kill(signal)
    await exited
  }
  for await (const line of createInterface(server.stdout))
    if (line.startsWith('http://')) return { url: line, pid: server.pid as number, stop }
  throw new Error('The server did not start.')
}
