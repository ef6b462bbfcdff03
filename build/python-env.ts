import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

const onWindows = process.platform === 'win32'

/**
 * The interpreter of a private Python environment that holds a requirements file's packages.
 * It lives in `.cache/python/NAME` and is set up again when the file changes.
 */
export function pythonEnvironment(name: string, requirementsFile: string): string {
  const folder = resolve('.cache/python', name)
  const python = join(folder, onWindows ? 'Scripts/python.exe' : 'bin/python')
  const stamp = join(folder, 'installed.txt')
  const wanted = readFileSync(requirementsFile, 'utf8')
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return python

  console.error(`Installing the Python packages of ${requirementsFile}…`)
  const run = (program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { stdio: ['ignore', 2, 2] })
  run(process.env.PYTHON ?? (onWindows ? 'python' : 'python3'), '-m', 'venv', folder)
  run(python, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirementsFile)
  writeFileSync(stamp, wanted)
  return python
}
