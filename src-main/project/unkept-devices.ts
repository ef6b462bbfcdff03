// Before version 3, a project kept neither a model's switches nor why a line was out of service.
import { hasTies } from '../grid/feeders/feeder-network'
import type { Grid, ImportFinding } from '../grid/grid'

/** The files of pandapower and CGMES, if they gave a case. */
const MODEL_FILE = /\.(json|xlsx|xml)\b/i
const FEEDER_FILE = /\.dss$|\bswitch(es)?(\.\w+)?$/i

function mayHaveHadDevices({ lines, electrical }: Grid): boolean {
  const names = lines.origin?.files.map(({ name }) => name) ?? []
  return names.some((name) => FEEDER_FILE.test(name) || (electrical && MODEL_FILE.test(name)))
}

function doubtAbout(grid: Grid): string | undefined {
  if (hasTies(grid))
    return 'Each line that has a device and is out of service is taken as a tie. If some are out for good, open its source files again.'
  if (grid.devices || !mayHaveHadDevices(grid)) return undefined
  return 'It has none, so no tie can close. If its source files have switches, open them again.'
}

/** Warns where the grid's own files may give other devices or ties than the project does. */
export function withDoubtAboutDevices(grid: Grid): Grid {
  const doubt = doubtAbout(grid)
  if (!doubt) return grid
  const message = `This project was saved before breakers, switches and ties were kept. ${doubt}`
  const finding: ImportFinding = { check: 'unkept-devices', severity: 'warning', message }
  return { ...grid, findings: [...grid.findings, finding] }
}
