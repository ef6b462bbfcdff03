// Formats whose one grid lies in several files.
import { basename, dirname } from 'node:path'
import { hasGivenRoles } from './assemble/roles/roles'
import { extensionOf } from './bytes/source'
import { isCim } from './catalogue'
import type { Bundle, InputFile } from './format'
import type { ReadOptions } from './import/read-options'
import { headOf } from './text/encoding'

interface Entry {
  /** The files that the format may use, or none if they hold no grid in this format. */
  filesAmong(files: InputFile[], options: ReadOptions): InputFile[]
  load(): Promise<{ default: Bundle }>
}

const PYPSA_TABLES =
  /^(network|snapshots|investment_periods|carriers|shapes|global_constraints|sub_networks|buses|lines|links|loads|generators|stores|storage_units|shunt_impedances|transformers|processes|(line|transformer)_types)(-\w+)?\.csv$/i

const isCalled = ({ source }: InputFile, pattern: RegExp): boolean => pattern.test(basename(source.name))

/** Plain tables are called buses.csv and lines.csv too, but only PyPSA describes the network in a table of its own. */
function pypsaTables(files: InputFile[], options: ReadOptions): InputFile[] {
  const isNetwork = (file: InputFile): boolean =>
    isCalled(file, /^network\.csv$/i) && /pypsa_version/.test(headOf(file.source))
  const folder = dirname(files.find(isNetwork)?.source.name ?? '')
  const tables = files.filter((file) => dirname(file.source.name) === folder && isCalled(file, PYPSA_TABLES))
  if (!tables.some(isNetwork) || !tables.some((file) => isCalled(file, /^buses\.csv$/i))) return []
  const named = tables.filter((file) => isCalled(file, /^(buses|lines|transformers)\.csv$/i))
  const headers = named.map(({ source }) => ({
    name: source.name,
    header: headOf(source).split(/\r?\n/)[0].split(','),
  }))
  return hasGivenRoles(headers, options) ? [] : tables
}

export const BUNDLES: Entry[] = [
  { filesAmong: (files) => files.filter(({ source }) => isCim(source)), load: () => import('./cgmes/cgmes') },
  { filesAmong: pypsaTables, load: () => import('./pypsa/pypsa') },
  {
    filesAmong: (files) => (files.some(({ source }) => extensionOf(source.name) === 'dss') ? files : []),
    load: () => import('./opendss/opendss'),
  },
]
