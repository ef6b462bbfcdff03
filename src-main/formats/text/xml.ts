import { SaxesParser } from 'saxes'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { blocksOf, memorySource, readBytes, type Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { LIMITS, tooDeep } from '../limits'
import { readUtf8, wideEncoding } from './encoding'

/** A smaller file is read whole, so that its code page can be guessed. */
const STREAMED_BYTES = 2 ** 24

/** Element names come without their prefix. `text` is what the element holds after its last child. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string | undefined>, line: number): void
  close?(name: string, text: string, parent: string | undefined): void
  comment?(text: string): void
}

/** The text in pieces, so that a file in UTF-8 is never held whole. */
async function* textBlocks(source: Source, context: ReadContext): AsyncIterable<string> {
  const head = readBytes(source, 0, 512)
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(head.toString('latin1'))?.[1]
  const isStreamed =
    source.size > STREAMED_BYTES && !declared && !wideEncoding(head) && !context.options.encoding
  const utf8 = isStreamed ? source : memorySource(source.name, await readUtf8(source, context, declared))
  const decoder = new TextDecoder('utf-8', { fatal: true })
  for await (const block of blocksOf(utf8))
    try {
      yield decoder.decode(block, { stream: true })
    } catch {
      throw new InputError(
        'The text is not UTF-8, and does not say what it is.',
        phrase`Name its code page with ${option('encoding')}.`,
        { file: source.name },
      )
    }
}

/** Walks a document without building it. Entities that it declares are never expanded, nor fetched. */
export async function walkXml(source: Source, context: ReadContext, visitor: XmlVisitor): Promise<void> {
  const parser = new SaxesParser()
  const path: string[] = []
  let text = ''
  const where = (): { file: string; row: number } => ({ file: source.name, row: parser.line })
  const addText = (more: string): void => {
    text += more
    if (text.length > LIMITS.rowBytes)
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
    path.push(local)
    if (path.length > LIMITS.nesting) throw tooDeep(where())
    text = ''
    visitor.open?.(local, attributes, parser.line)
  })
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.on('comment', (comment) => visitor.comment?.(comment))
  parser.on('closetag', () => {
    const name = path.pop() as string
    visitor.close?.(name, text, path.at(-1))
    text = ''
  })
  for await (const block of textBlocks(source, context)) parser.write(block)
  parser.close()
}
