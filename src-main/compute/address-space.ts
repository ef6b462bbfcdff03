// V8 reserves 10 GB of addresses round each WebAssembly memory, which a process under `ulimit -v` cannot have.
import { readFileSync } from 'node:fs'

/** With this, V8 checks each access instead, and reserves only what a memory holds. */
export const WITHOUT_GUARD_REGIONS = '--disable-wasm-trap-handler'

/** The cap on this process's addresses, in bytes; Infinity if there is none. Only Linux enforces one. */
export function addressSpaceCap(): number {
  if (process.platform !== 'linux') return Infinity
  try {
    const limits = readFileSync('/proc/self/limits', 'latin1')
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity)
  } catch {
    return Infinity
  }
}

export const needsRestart = (): boolean =>
  addressSpaceCap() < Infinity &&
  !`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`.includes(WITHOUT_GUARD_REGIONS)

/** Runs this program again without guard regions, and exits with that run's code. */
export async function restartWithinCap(): Promise<void> {
  const { spawn } = await import('node:child_process')
  const child = spawn(
    process.execPath,
    [WITHOUT_GUARD_REGIONS, ...process.execArgv, ...process.argv.slice(1)],
    {
      stdio: 'inherit',
      // The C library would reserve 64 MB for every thread.
      env: { MALLOC_ARENA_MAX: '4', ...process.env },
    },
  )
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal))
  child.on('exit', (code) => {
    process.exitCode = code ?? 3
  })
}
