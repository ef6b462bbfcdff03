// How much of a page a block takes, in points. It errs on the large side.
import type { Block, Figure } from '../model'

export const PAGE_HEIGHT = { A4: 750, Letter: 690 }
const PAGE_WIDTH = 499

const linesOf = (text: string, lettersInALine: number): number =>
  text.split('\n').reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / lettersInALine)), 0)

/** `share` is the part of the page's width that the figure takes. */
function figureHeight(figure: Figure, share: number): number {
  const { width, height } = figure.size
  const captions =
    13 * linesOf(figure.title, 95 * share) +
    (figure.caption ? 2 + 11 * linesOf(figure.caption, 120 * share) : 0)
  return (height * PAGE_WIDTH * share) / width + captions
}

export function heightOf(block: Block): number {
  switch (block.kind) {
    case 'subheading':
      return 27
    case 'paragraph':
      if (block.style === 'small') return 7 + 11 * linesOf(block.text, 125)
      return 5 + (block.style === 'lead' ? 14.5 * linesOf(block.text, 84) : 13 * linesOf(block.text, 105))
    case 'list':
      return block.items.reduce(
        (sum, item) =>
          sum + 3 + (block.style === 'lead' ? 14.5 * linesOf(item, 92) : 13 * linesOf(item, 102)),
        2,
      )
    case 'tiles':
      return 44 + 11 * Math.max(...block.tiles.map(({ label }) => linesOf(label, 108 / block.tiles.length)))
    case 'figures':
      return 10 + Math.max(...block.figures.map((figure) => figureHeight(figure, 1 / block.figures.length)))
    case 'table':
      return 62 + block.rows.reduce((sum, row) => sum + 4 + 11.5 * linesOf(row.join('    '), 100), 0)
    case 'terms':
      return block.terms.reduce((sum, [, meaning]) => sum + 4 + 12 * linesOf(meaning, 95), 0)
  }
}

export const heightOfAll = (blocks: Block[]): number =>
  blocks.reduce((sum, block) => sum + heightOf(block), 0)

/** Converts points to a figure's units, for a figure that spans the page. */
export const unitsIn = (points: number, figureWidth: number): number =>
  Math.round((points * figureWidth) / PAGE_WIDTH)
