import { readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../errors'
import type { ExpansionAllowance } from '../bytes/archives'
import { isUri } from '../bytes/remote-file'
import { extensionOf, fileSource, memorySource, onFile, readBytes, type Source } from '../bytes/source'
import { formatOf, isReadable } from '../catalogue'
import type { Content, InputFile } from '../format'
import { LIMITS } from '../limits'
import type { ReadContext } from './read-context'

/** A file of a folder or an archive, opened on demand. */
interface Entry {
  name: string
  open(): Source
}

const ARCHIVES = ['zip', 'gz', 'kmz']
const COMPANIONS = ['dbf', 'shx', 'prj', 'cpg']
const withoutExtension = (name: string): string => name.replace(/\.\w+$/, '').toLowerCase()

const isGridFile = ({ name, open }: Entry): boolean =>
  !/^(\.|~\$|(readme|licen[cs]e|notice|copying)\b)/i.test(basename(name)) &&
  !name.includes('__MACOSX/') &&
  (ARCHIVES.includes(extensionOf(name)) || isReadable(name, open))

function entriesOf(folder: string): Entry[] {
  return onFile(folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter((item) => !item.isDirectory())
    .map((item) => join(folder, item.name))
    .map((name) => ({ name, open: () => fileSource(name) }))
}

async function* filesAmong(
  entries: Entry[],
  container: string,
  depth: number,
  allowance?: ExpansionAllowance,
): AsyncIterable<InputFile> {
  const all = entries.filter(isGridFile).sort((a, b) => (a.name < b.name ? -1 : 1))
  // A project saved beside its sources holds the same grid again.
  const others = all.filter(({ name }) => extensionOf(name) !== 'gridscope')
  const wanted = others.length ? others : all
  if (wanted.length === 0 || wanted.length > LIMITS.files)
    throw new InputError(
      wanted.length
        ? `It holds more than ${LIMITS.files} files, which is the limit.`
        : 'It is empty, or holds no file that Gridscope reads.',
      'Choose the files of the grid, or the folder that they are directly in.',
      { file: container },
    )
  for (const entry of wanted) yield* unpacked(entry.open(), () => entries, false, depth, allowance)
}

async function* unpacked(
  source: Source,
  beside: () => Entry[],
  chosen: boolean,
  depth: number,
  allowance?: ExpansionAllowance,
): AsyncIterable<InputFile> {
  const start = readBytes(source, 0, 4).toString('hex')
  if (extensionOf(source.name) === 'bz2')
    throw new InputError('Archives in bzip2 are not read.', 'Unpack it and open its file.', {
      file: source.name,
    })
  const isZip = /^504b0(304|506)/.test(start) && !/^xls[xm]$/.test(extensionOf(source.name))
  if (!isZip && !start.startsWith('1f8b')) {
    const sibling = (extension: string): Source | undefined => {
      const wanted = `${withoutExtension(join(source.name))}.${extension}`
      const entry = beside().find(({ name }) => join(name).toLowerCase() === wanted)
      return entry?.open()
    }
    return yield { source, sibling, chosen }
  }
  if (depth === LIMITS.archiveDepth)
    throw new InputError(
      `Archives lie more than ${depth} deep within each other, which is the limit.`,
      'Unpack them.',
      { file: source.name },
    )
  const { allowanceFor, gunzip, zipMembers } = await import('../bytes/archives')
  const left = allowance ?? allowanceFor(source)
  if (!isZip) return yield* unpacked(gunzip(source, left), beside, chosen, depth + 1, left)
  const entries = zipMembers(source, left).map((member) => {
    const name = `${source.name}/${member.name}`
    let opened: Source | undefined
    const open = (): Source =>
      (opened ??= /^(xml|osm)$/.test(extensionOf(name))
        ? { ...member.open(), name }
        : memorySource(name, member.extract()))
    return { name, open }
  })
  yield* filesAmong(entries, source.name, depth + 1, left)
}

/** The files that these paths stand for, with folders listed and archives unpacked. */
export async function* openInputs(inputs: string[]): AsyncIterable<InputFile> {
  const shapefile = (path: string): string =>
    path.replace(/\.\w+$/, (dot) => (dot === dot.toLowerCase() ? '.shp' : '.SHP'))
  const paths = inputs.map((path) => (COMPANIONS.includes(extensionOf(path)) ? shapefile(path) : path))
  for (const path of new Set(paths)) {
    if (isUri(path)) {
      // Its size is not known until an executor has looked at it.
      yield { source: { name: path, size: 0, uri: path }, sibling: () => undefined, chosen: true }
      continue
    }
    const kind = onFile(path, () => statSync(path))
    if (kind.isDirectory()) yield* filesAmong(entriesOf(path), path, 0)
    else if (kind.isFIFO() || kind.isSocket())
      yield* unpacked(
        memorySource(
          path,
          onFile(path, () => readFileSync(path)),
        ),
        () => [],
        true,
        0,
      )
    else yield* unpacked(fileSource(path), () => entriesOf(dirname(path)), true, 0)
  }
}

export async function readContent(file: InputFile, context: ReadContext): Promise<Content> {
  if ('uri' in file.source) return (await import('../csv/csv')).default(file, context)
  if (file.source.size === 0)
    throw new InputError('The file is empty.', 'Export it again.', { file: file.source.name })
  return (await formatOf(file.source))(file, context)
}
