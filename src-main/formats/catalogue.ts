import type { Format } from './format'
import { extensionOf, readBytes, type Source } from './source'

interface Entry {
  extensions: string[]
  /** How such a file starts, for one whose extension does not tell. */
  starts?: RegExp
  load(): Promise<{ default: Format }>
}

const DELIMITED: Entry = {
  extensions: ['csv', 'tsv', 'tab', 'txt', 'dat', 'edges', 'edgelist', 'el'],
  load: () => import('./csv/csv'),
}

/** Each format is loaded when a file needs it, which keeps a command's start short. */
const FORMATS: Entry[] = [
  DELIMITED,
  { extensions: ['gml'], starts: /^graph\s*\[/m, load: () => import('./graph/gml') },
]

export const READ_EXTENSIONS = FORMATS.flatMap(({ extensions }) => extensions)

export async function formatOf(source: Source): Promise<Format> {
  const named = FORMATS.find(({ extensions }) => extensions.includes(extensionOf(source.name)))
  const head = named ? '' : readBytes(source, 0, 2048).toString('latin1')
  return (await (named ?? FORMATS.find(({ starts }) => starts?.test(head)) ?? DELIMITED).load()).default
}
