import { SaxesParser } from 'saxes'
import { InputError } from '../errors'
import { readUtf8 } from './encoding'
import { LIMITS, tooDeep } from './limits'
import type { ReadContext } from './read-context'
import { readBytes, type Source } from './source'

const BLOCK = 2 ** 20

/** Element names come without their prefix. `text` is what the element holds after its last child. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string | undefined>, line: number): void
  close?(name: string, text: string, parent: string | undefined): void
  comment?(text: string): void
}

/** Walks a document without building it. Entities that it declares are never expanded, nor fetched. */
export async function walkXml(source: Source, context: ReadContext, visitor: XmlVisitor): Promise<void> {
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(
    readBytes(source, 0, 200).toString('latin1'),
  )?.[1]
  const bytes = await readUtf8(source, context, declared)
  const parser = new SaxesParser()
  const path: string[] = []
  let text = ''
  const where = (): { file: string; row: number } => ({ file: source.name, row: parser.line })
  const addText = (more: string): void => {
    if ((text += more).length > LIMITS.rowBytes)
      throw new InputError('A value is too long.', 'Export the file again.', where())
  }
  parser.on('error', ({ message }) => {
    throw new InputError(
      `The XML is damaged or cut short: ${message.replace(/^\d+:\d+: /, '').slice(0, 100)}`,
      'Export it again.',
      where(),
    )
  })
  parser.on('opentag', ({ name, attributes }) => {
    const local = name.slice(name.indexOf(':') + 1)
    if (path.push(local) > LIMITS.nesting) throw tooDeep(where())
    text = ''
    visitor.open?.(local, attributes, parser.line)
  })
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.on('comment', (comment) => visitor.comment?.(comment))
  parser.on('closetag', () => {
    visitor.close?.(path.pop() as string, text, path.at(-1))
    if (!visitor.close) path.pop()
    text = ''
  })
  const decoder = new TextDecoder()
  for (let at = 0; at < bytes.length; at += BLOCK)
    parser.write(decoder.decode(bytes.subarray(at, at + BLOCK), { stream: true }))
  parser.close()
}
