// Checks the exchange formats against their own programs: npm run test:exchange -- [--quick] [PREFIX...] [MASTER.dss...]
import { spawnSync } from 'node:child_process'
import { pythonEnvironment } from '../../build/python-env'

/** The starts of the names of a few checks, which take each format's reader and writer through its program once. */
const QUICK = [
  'pandapower all equipment',
  'pandapower mv_oberrhein',
  'cgmes ieee14',
  'cgmes micro_grid_nl',
  'pypsa',
  'geopackage',
  'opendss balanced transformers',
  'opendss laterals',
  'opendss reliability',
]

const prefixes = process.argv.slice(2).flatMap((given) => (given === '--quick' ? QUICK : given))
const python = pythonEnvironment('exchange', 'test/conformance/requirements-exchange.txt')
const script = ['-B', 'test/conformance/exchange_check.py', process.execPath, ...prefixes]
process.exitCode = spawnSync(python, script, { stdio: 'inherit' }).status ?? 1
