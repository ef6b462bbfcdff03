// We know of no maintained library that reads GML in JavaScript.
import { InputError } from '../../errors'
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../import/read-context'
import { LIMITS, tooDeep } from '../limits'
import { readUtf8 } from '../text/encoding'
import { GraphSheets } from './graph-sheets'

const [OPEN, CLOSE, QUOTE, HASH] = [91, 93, 34, 35]
const ENTITIES: Record<string, string> = { quot: '"', amp: '&', lt: '<', gt: '>', apos: "'" }

const unescaped = (text: string): string =>
  text.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(quot|amp|lt|gt|apos));/gi,
    (all, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name ?? ''] ?? all),
  )

/** The Graph Modelling Language: nested lists of keys and values. */
export default async function readGml({ source }: InputFile, context: ReadContext): Promise<Content> {
  const bytes = await readUtf8(source, context)
  const file = source.name
  let [at, row] = [0, 1]
  const refuse = (cause: string): InputError =>
    new InputError(cause, 'Export the graph again.', { file, row })
  if (/^\s*</.test(bytes.toString('latin1', 0, 100)))
    throw new InputError(
      'This is Geography Markup Language, not a graph in GML.',
      'Export it as GeoJSON or a shapefile.',
      { file },
    )

  /** The next word or string, a bracket as its code, or undefined at the end. */
  function token(): string | number | undefined {
    for (; at < bytes.length && (bytes[at] <= 32 || bytes[at] === HASH); at++) {
      if (bytes[at] === HASH) while (at < bytes.length && bytes[at] !== 10 && bytes[at] !== 13) at++
      if (bytes[at] === 10) row++
    }
    if (at >= bytes.length) return undefined
    const start = at++
    if (bytes[start] === OPEN || bytes[start] === CLOSE) return bytes[start]
    const quoted = bytes[start] === QUOTE
    for (
      ;
      at < bytes.length &&
      (quoted ? bytes[at] !== QUOTE : bytes[at] > 32 && bytes[at] !== OPEN && bytes[at] !== CLOSE);
      at++
    )
      if (bytes[at] === 10) row++
    if (at - start > LIMITS.rowBytes || (quoted && at === bytes.length)) throw refuse('A value does not end.')
    return quoted ? unescaped(bytes.toString('utf8', start + 1, at++)) : bytes.toString('utf8', start, at)
  }

  const graph = new GraphSheets(file)
  const { nodes, edges } = graph
  const path: string[] = []
  for (let key = token(); key !== undefined; key = token()) {
    if (key === CLOSE && path.pop() !== undefined) continue
    const value = token()
    if (typeof key !== 'string' || value === undefined || value === CLOSE)
      throw refuse('A key and its value were expected here.')
    if (value === OPEN && path.push(key.toLowerCase()) > LIMITS.nesting) throw tooDeep({ file, row })
    const sheet =
      path[0] !== 'graph' ? undefined : path[1] === 'node' ? nodes : path[1] === 'edge' ? edges : undefined
    if (typeof value !== 'string') {
      if (path.length === 2) sheet?.addRow(row)
    } else if (path.length > 2) sheet?.set([...path.slice(2), key].join('.'), value)
    else {
      const leading = (sheet === nodes ? ['id'] : ['source', 'target']).indexOf(key.toLowerCase())
      sheet?.set(leading < 0 ? key : leading, value)
    }
  }
  if (path.length > 0) throw refuse('The file ends inside a list, so it is cut short.')
  return graph.finish()
}
