// We know of no maintained library that reads GML in JavaScript.
import { InputError } from '../../errors'
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../import/read-context'
import { LIMITS, tooDeep } from '../limits'
import type { SheetBuilder } from '../table/memory-sheet'
import { readUtf8 } from '../text/encoding'
import { GraphSheets } from './graph-sheets'

const [LF, CR, SPACE, QUOTE, HASH, OPEN, CLOSE] = [10, 13, 32, 34, 35, 91, 93]
const ENTITIES: Record<string, string> = { quot: '"', amp: '&', lt: '<', gt: '>', apos: "'" }

const unescapeText = (text: string): string =>
  text.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(quot|amp|lt|gt|apos));/gi,
    (all, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name ?? ''] ?? all),
  )

const isInWord = (byte: number): boolean => byte > SPACE && byte !== OPEN && byte !== CLOSE

class GmlScanner {
  row = 1
  private at = 0

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {}

  error(cause: string): InputError {
    return new InputError(cause, 'Export the graph again.', { file: this.file, row: this.row })
  }

  private skipBlanksAndComments(): void {
    const { bytes } = this
    let { at } = this
    for (; at < bytes.length && (bytes[at] <= SPACE || bytes[at] === HASH); at++) {
      if (bytes[at] === HASH) while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++
      if (bytes[at] === LF) this.row++
    }
    this.at = at
  }

  private quotedText(start: number): string {
    const { bytes } = this
    let end = start + 1
    for (; end < bytes.length && bytes[end] !== QUOTE; end++) if (bytes[end] === LF) this.row++
    if (end === bytes.length || end - start > LIMITS.rowBytes) throw this.error('A value does not end.')
    this.at = end + 1
    return unescapeText(bytes.toString('utf8', start + 1, end))
  }

  private word(start: number): string {
    const { bytes } = this
    let end = start + 1
    while (end < bytes.length && isInWord(bytes[end])) end++
    if (end - start > LIMITS.rowBytes) throw this.error('A value does not end.')
    this.at = end
    return bytes.toString('utf8', start, end)
  }

  /** The next word or string, a bracket as its code, or undefined at the end. */
  next(): string | number | undefined {
    this.skipBlanksAndComments()
    if (this.at >= this.bytes.length) return undefined
    const byte = this.bytes[this.at]
    if (byte === QUOTE) return this.quotedText(this.at)
    if (isInWord(byte)) return this.word(this.at)
    this.at++
    return byte
  }
}

/** The table for what lies inside the lists with these keys, if they are those of a node or an edge. */
function sheetAt(path: string[], graph: GraphSheets): SheetBuilder | undefined {
  if (path[0] !== 'graph') return undefined
  if (path[1] === 'node') return graph.nodes
  return path[1] === 'edge' ? graph.edges : undefined
}

/** A key's column: a position for the id or an end, and else a name, such as `graphics.x` for a key in a list. */
function columnAt(path: string[], key: string): string | number {
  if (path.length > 2) return [...path.slice(2), key].join('.')
  const leading = path[1] === 'node' ? ['id'] : ['source', 'target']
  const position = leading.indexOf(key.toLowerCase())
  return position < 0 ? key : position
}

/** The Graph Modelling Language: nested lists of keys and values. */
export default async function readGml({ source }: InputFile, context: ReadContext): Promise<Content> {
  const bytes = await readUtf8(source, context)
  const file = source.name
  if (/^\s*</.test(bytes.toString('latin1', 0, 100)))
    throw new InputError(
      'This is Geography Markup Language, not a graph in GML.',
      'Export it as GeoJSON or a shapefile.',
      { file },
    )
  const scanner = new GmlScanner(bytes, file)
  const graph = new GraphSheets(file)
  /** The keys of the lists that are open, outermost first. */
  const path: string[] = []
  for (let key = scanner.next(); key !== undefined; key = scanner.next()) {
    if (key === CLOSE && path.length > 0) {
      path.pop()
      continue
    }
    const value = scanner.next()
    if (typeof key !== 'string' || value === undefined || value === CLOSE)
      throw scanner.error('A key and its value were expected here.')
    if (typeof value === 'string') {
      sheetAt(path, graph)?.set(columnAt(path, key), value)
      continue
    }
    path.push(key.toLowerCase())
    if (path.length > LIMITS.nesting) throw tooDeep({ file, row: scanner.row })
    if (path.length === 2) sheetAt(path, graph)?.addRow(scanner.row)
  }
  if (path.length > 0) throw scanner.error('The file ends inside a list, so it is cut short.')
  return graph.finish()
}
