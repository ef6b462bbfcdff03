// Read from saxes's events. graphology-gexf holds the whole document as a DOM, and then an object for each node and edge.
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../import/read-context'
import type { SheetBuilder } from '../table/memory-sheet'
import { walkXml } from '../text/xml'
import { GraphSheets } from './graph-sheets'

/** GEXF, Gephi's own format. Positions for drawing are not places, and are left out. */
export default async function readGexf({ source }: InputFile, context: ReadContext): Promise<Content> {
  const graph = new GraphSheets(source.name)
  /** The title of each declared attribute by its id, and its default by its title. */
  const titles = { node: new Map<string, string>(), edge: new Map<string, string>() }
  const fallbacks = { node: new Map<string, string>(), edge: new Map<string, string>() }
  let kind: 'node' | 'edge' = 'node'
  let title = ''
  let current: SheetBuilder | undefined
  let weighted = false
  const endElement = (): void => {
    for (const [name, value] of fallbacks[kind]) current?.set(name, value)
    // Gephi leaves out a weight of 1.
    if (kind === 'edge') current?.set('weight', '1')
    current = undefined
  }
  await walkXml(source, context, {
    comment: (text) => graph.noteComment(text),
    open(name, attributes, row) {
      if (name === 'attributes') kind = attributes.class === 'edge' ? 'edge' : 'node'
      else if (name === 'attribute') {
        title = attributes.title ?? attributes.id ?? ''
        titles[kind].set(attributes.id ?? '', title)
      } else if (name === 'attvalue') {
        const key = attributes.for ?? attributes.id ?? ''
        const column = titles[kind].get(key) ?? key
        weighted ||= kind === 'edge' && column === 'weight'
        current?.set(column, attributes.value ?? '')
      } else if (name === 'node' || name === 'edge') {
        endElement()
        weighted ||= attributes.weight !== undefined
        kind = name
        current = graph.addElement(name, attributes, row)
      }
    },
    close(name, text) {
      if (name === 'default') fallbacks[kind].set(title, text.trim())
      else if (name === 'node' || name === 'edge') endElement()
    },
  })
  if (!weighted) graph.edges.drop('weight')
  return graph.finish()
}
