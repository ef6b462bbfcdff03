// Read from saxes's events. graphology-graphml holds the whole document as a DOM, and then an object for each node and edge.
import { InputError } from '../../errors'
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../import/read-context'
import type { SheetBuilder } from '../table/memory-sheet'
import { walkXml } from '../text/xml'
import { GraphSheets } from './graph-sheets'

/** GraphML. Nested graphs are flattened, and direction is ignored. */
export default async function readGraphMl({ source }: InputFile, context: ReadContext): Promise<Content> {
  const graph = new GraphSheets(source.name)
  const keys = new Map<string, { name: string; domain: string; fallback?: string }>()
  let key = ''
  let current: SheetBuilder | undefined
  const endElement = (): void => {
    const own = current === graph.nodes ? 'node' : 'edge'
    for (const { name, domain, fallback } of keys.values())
      if (fallback && (domain === own || domain === 'all')) current?.set(name, fallback)
    current = undefined
  }
  await walkXml(source, context, {
    comment: (text) => graph.noteComment(text),
    open(name, attributes, row) {
      if (name === 'key') {
        key = attributes.id ?? ''
        keys.set(key, { name: attributes['attr.name'] ?? key, domain: attributes.for ?? 'all' })
      } else if (name === 'data') key = attributes.key ?? ''
      else if (name === 'node' || name === 'edge') {
        endElement()
        current = graph.addElement(name, attributes, row)
      } else if (name === 'hyperedge')
        throw new InputError(
          'A hyperedge joins more than two nodes, which no line does.',
          'Replace it by a node with an edge to each.',
          { file: source.name, row },
        )
    },
    close(name, text, parent) {
      const declared = keys.get(key)
      if (name === 'default' && declared) declared.fallback = text.trim()
      else if (name === 'data' && parent !== 'port' && text.trim())
        current?.set(declared?.name ?? key, text.includes('\n') ? text.trim() : text)
      else if (name === 'NodeLabel' || name === 'EdgeLabel') current?.set('label', text.trim())
      else if (name === 'node' || name === 'edge') endElement()
    },
  })
  return graph.finish()
}
