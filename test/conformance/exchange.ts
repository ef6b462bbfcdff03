// Checks the exchange formats against their own programs: npm run test:exchange -- [PREFIX...]
import { spawnSync } from 'node:child_process'
import { pythonEnvironment } from '../../build/python-env'

const python = pythonEnvironment('exchange', 'test/conformance/requirements-exchange.txt')
const script = ['-B', 'test/conformance/exchange_check.py', process.execPath, ...process.argv.slice(2)]
process.exitCode = spawnSync(python, script, { stdio: 'inherit' }).status ?? 1
