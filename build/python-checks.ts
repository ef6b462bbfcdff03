// Lints and checks the format of all Python, and type-checks that of the product.
import { spawnSync } from 'node:child_process'
import { pythonEnvironment } from './python-env'

const python = pythonEnvironment('checks', 'build/python-checks.txt')
const fix = process.argv.includes('--fix')
const checks = [
  ['ruff', 'format', '--quiet', ...(fix ? [] : ['--check'])],
  ['ruff', 'check', '--quiet', ...(fix ? ['--fix'] : [])],
  ['mypy', '--no-error-summary', 'resources'],
]
for (const check of checks) {
  const { status } = spawnSync(python, ['-m', ...check], { stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}
