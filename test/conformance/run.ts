// Checks public cases against other solvers: npm run test:conformance -- [--quick] [--checks ac,dc] [CASE...]
import { spawnSync } from 'node:child_process'
import { pythonEnvironment } from '../../build/python-env'

const given = process.argv.slice(2)
const suffix = given.includes('--quick') ? '-quick' : ''
if (suffix) process.env.PIP_NO_DEPS = '1'
const python = pythonEnvironment(`conformance${suffix}`, `test/conformance/requirements${suffix}.txt`)
const script = ['-B', 'test/conformance/check.py', process.execPath, ...given]
process.exitCode = spawnSync(python, script, { stdio: 'inherit' }).status ?? 1
