import { SheetBuilder } from '../table/memory-sheet'
import type { Sheet } from '../table/sheet'

const XML_ATTRIBUTES = {
  node: { leading: ['id'], optional: ['label'] },
  edge: { leading: ['source', 'target'], optional: ['id', 'label', 'weight'] },
}

/** The two tables of a graph file. A node's id is column 0, and an edge's ends are columns 0 and 1. */
export class GraphSheets {
  readonly nodes: SheetBuilder
  readonly edges: SheetBuilder
  synthetic = false

  constructor(file: string) {
    this.nodes = new SheetBuilder(`${file}[nodes]`, ['id'])
    this.edges = new SheetBuilder(`${file}[edges]`, ['source', 'target'])
  }

  /** Starts the row of an XML `node` or `edge` element, with the XML attributes that are data. */
  addElement(
    name: 'node' | 'edge',
    attributes: Record<string, string | undefined>,
    line: number,
  ): SheetBuilder {
    const sheet = name === 'node' ? this.nodes : this.edges
    sheet.addRow(line)
    const { leading, optional } = XML_ATTRIBUTES[name]
    for (const [column, key] of leading.entries()) sheet.set(column, attributes[key] ?? '')
    for (const key of optional) if (attributes[key]) sheet.set(key, attributes[key])
    return sheet
  }

  noteComment(text: string): void {
    this.synthetic ||= /^\s*synthetic:/i.test(text)
  }

  finish(): { sheets: Sheet[] } {
    const { synthetic } = this
    return {
      sheets: [
        this.nodes.finish({ holds: 'nodes', synthetic }),
        this.edges.finish({ holds: 'lines', synthetic }),
      ],
    }
  }
}
