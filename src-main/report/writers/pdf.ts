import pdfmake from 'pdfmake'
import type { Content, ContentText, TDocumentDefinitions } from 'pdfmake/interfaces'
import { InputError } from '../../errors'
import {
  ANNEX_TITLE,
  INKS,
  type Block,
  type Chapter,
  type Figure,
  type Report,
  type TextTable,
} from '../model'
import { FONT_FOLDER, OTHER_SCRIPTS, OUR_FONT } from './fonts'
import { damagedLogoError, isDamagedPng, logoBytes } from './logo'
import { columnWidths } from './table-widths'
import { inVisualOrder } from './visual-order'

const PAGE_WIDTH = { A4: 595.28, Letter: 612 }
const MARGIN = 48
const GAP = 9
/** A tile's figure of more letters than this, such as a range, is set smaller to stay on one line. */
const [TILE_SIZE, TILE_LETTERS] = [18, 14]
const { text: INK, muted: MUTED, accent: ACCENT, rule: RULE, shade: SHADE } = INKS

pdfmake.setUrlAccessPolicy(() => false)
pdfmake.setLocalAccessPolicy((path) => path.startsWith(FONT_FOLDER))

/**
 * Text for pdfmake. Scripts that our font lacks are set in the font named Own, which is ours again if the user gave
 * none.
 */
const text = (content: string, style?: string): ContentText => ({
  text: inVisualOrder(content).flatMap((run) =>
    run
      .split(OTHER_SCRIPTS)
      .flatMap((piece, i) => (piece ? [i % 2 ? { text: piece, font: 'Own' } : piece] : [])),
  ),
  style,
})

const inOwnFont = (svg: string): string =>
  svg.replace(/<text([^>]*)>(?=([^<]*))/g, (tag, attributes: string, content: string) =>
    OTHER_SCRIPTS.test(content) ? `<text font-family="Own"${attributes}>` : tag,
  )

function figureContent({ title, svg, caption }: Figure, width: number): Content {
  return {
    stack: [
      text(title, 'caption'),
      { svg: inOwnFont(svg), width, font: 'Text' },
      ...(caption ? [text(caption, 'small')] : []),
    ],
  }
}

function tableContent(table: TextTable, width: number): Content {
  const { title, header, numeric, rows, footnote } = table
  const cells = (row: string[], style: string): ContentText[] =>
    row.map((cell, i) => ({ ...text(cell, style), alignment: numeric[i] ? 'right' : 'left' }))
  const grid: Content = {
    table: {
      headerRows: 1,
      dontBreakRows: true,
      widths: columnWidths(table, width),
      body: [cells(header, 'head'), ...rows.map((row) => cells(row, 'cell'))],
    },
    layout: {
      vLineWidth: () => 0,
      hLineWidth: () => 0.5,
      hLineColor: () => RULE,
      // Text that follows a number would otherwise seem to belong to it.
      paddingLeft: (i) => (numeric[i - 1] && !numeric[i] ? 8 : 4),
      paddingRight: (i) => (numeric[i - 1] && !numeric[i] ? 0 : 4),
      paddingTop: () => 2,
      paddingBottom: () => 1,
    },
  }
  const stack = [
    ...(title ? [text(title, 'caption')] : []),
    grid,
    ...(footnote ? [text(footnote, 'small')] : []),
  ]
  return { stack, unbreakable: rows.length <= 20, margin: [0, 4, 0, 6] }
}

/** Boxes side by side. */
function shadedBoxes(boxes: Content[][], fillColor: string, top: number): Content {
  return {
    table: {
      widths: boxes.map(() => '*'),
      body: [boxes.map((stack) => ({ stack, fillColor, margin: [4, 2, 4, 2] }))],
    },
    layout: {
      hLineWidth: () => 0,
      vLineWidth: (at) => (at % boxes.length ? 6 : 0),
      vLineColor: () => '#ffffff',
    },
    margin: [0, top, 0, 7],
  }
}

function blockContent(block: Block, width: number): Content {
  switch (block.kind) {
    case 'paragraph':
      if (block.style === 'warning')
        return shadedBoxes([[{ ...text(block.text), color: INKS.warning }]], INKS.warningGround, 10)
      return { ...text(block.text, block.style), bold: block.style === 'lead', marginBottom: 5 }
    case 'subheading':
      return { ...text(block.text, 'subheading'), headlineLevel: 2 }
    case 'list':
      return {
        ol: block.items.map((item) => ({ ...text(item), marginBottom: 3 })),
        style: block.style,
        marginBottom: 2,
      }
    case 'tiles': {
      const longest = Math.max(...block.tiles.map(({ value }) => value.length))
      const fontSize = TILE_SIZE * Math.min(1, TILE_LETTERS / longest)
      const boxes = block.tiles.map(({ value, label }) => [
        { ...text(value, 'tile'), fontSize },
        text(label, 'small'),
      ])
      return shadedBoxes(boxes, SHADE, 0)
    }
    case 'figures': {
      const each = (width - GAP * (block.figures.length - 1)) / block.figures.length
      return {
        columns: block.figures.map((figure) => figureContent(figure, each)),
        columnGap: GAP,
        unbreakable: true,
        margin: [0, 4, 0, 6],
      }
    }
    case 'table':
      return tableContent(block, width)
    case 'terms': {
      const body = block.terms.map(([term, meaning]) => [{ ...text(term), bold: true }, text(meaning)])
      return { table: { widths: [96, '*'], dontBreakRows: true, body }, layout: 'noBorders', fontSize: 8.5 }
    }
  }
}

/**
 * How many of a chapter's blocks must stay on the page of its heading: those up to an early figure, or all of them
 * in a chapter of the brief that has a figure.
 */
function openingLength(blocks: Block[], isBrief: boolean): number {
  const firstFigure = blocks.findIndex(({ kind }) => kind === 'figures')
  if (firstFigure < 0) return 2
  if (isBrief) return blocks.length
  return firstFigure <= 3 ? firstFigure + 1 : 2
}

function chapterContent({ title, blocks }: Chapter, width: number, isBrief: boolean): Content[] {
  const opening = openingLength(blocks, isBrief)
  // The opening moves to the next page as one, and a break before a subheading within it would strand the heading.
  const contents = blocks.map((block, at) =>
    block.kind === 'subheading' && at < opening - 1
      ? text(block.text, 'subheading')
      : blockContent(block, width),
  )
  const heading = { ...text(title, 'heading'), outline: true }
  return [{ stack: [heading, ...contents.slice(0, opening)], unbreakable: true }, ...contents.slice(opening)]
}

const onNewPage = (contents: Content[]): Content[] =>
  contents.length ? [{ stack: contents, pageBreak: 'before' }] : []

function definitionOf({ title, byline, logo, paper, summary, brief, annex }: Report): TDocumentDefinitions {
  const width = PAGE_WIDTH[paper] - 2 * MARGIN
  const annexParts = annex.flatMap(({ title, blocks }, index) =>
    chapterContent({ title: `A${index + 1}  ${title}`, blocks }, width, false),
  )
  const heading: Content = { stack: [text(title, 'title'), text(byline, 'small')] }
  return {
    info: { title, creator: 'Gridscope' },
    language: 'en-GB',
    pageSize: paper === 'A4' ? 'A4' : 'LETTER',
    pageMargins: [MARGIN, 42, MARGIN, 46],
    defaultStyle: { font: 'Text', fontSize: 9.5, lineHeight: 1.15, color: INK },
    styles: {
      title: { fontSize: title.length > 48 ? 14 : 19, bold: true },
      heading: { fontSize: 13, bold: true, color: ACCENT, margin: [0, 12, 0, 5] },
      subheading: { fontSize: 11, bold: true, margin: [0, 8, 0, 4] },
      tile: { bold: true, color: ACCENT, lineHeight: 1 },
      lead: { fontSize: 10.5 },
      caption: { fontSize: 9, bold: true, marginBottom: 2 },
      small: { fontSize: 8, color: MUTED, marginTop: 2 },
      code: { fontSize: 8.5, color: MUTED },
      head: { fontSize: 8, bold: true, fillColor: SHADE },
      cell: { fontSize: 8.5 },
    },
    footer: (page, pages) => ({
      columns: [
        { ...text(title.length > 90 ? `${title.slice(0, 90)}…` : title), width: '*' },
        { text: `${page} of ${pages}`, width: 60, alignment: 'right' },
      ],
      style: 'small',
      margin: [MARGIN, 14, MARGIN, 0],
    }),
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 2 && startPosition.verticalRatio > 0.91 && startPosition.pageNumber > 1,
    content: [
      logo
        ? {
            columns: [heading, { image: logo, fit: [100, 40], width: 100, alignment: 'right' }],
            columnGap: GAP,
          }
        : heading,
      { canvas: [{ type: 'line', x1: 0, y1: 4, x2: width, y2: 4, lineWidth: 1.5, lineColor: ACCENT }] },
      ...summary.map((block) => blockContent(block, width)),
      ...onNewPage(brief.flatMap((chapter) => chapterContent(chapter, width, true))),
      ...onNewPage(annexParts.length ? [text(ANNEX_TITLE, 'title'), ...annexParts] : []),
    ],
  }
}

export async function reportPdf(report: Report): Promise<Uint8Array> {
  // pdfmake inflates a PNG in a callback, where a failure cannot be caught and would end the program.
  if (report.logo && isDamagedPng(logoBytes(report.logo))) throw damagedLogoError()
  // pdfmake takes a font as bytes too, which its types do not say.
  const own = report.font && (Buffer.from(report.font) as unknown as string)
  pdfmake.setFonts({ Text: OUR_FONT, Own: own ? { normal: own, bold: own } : OUR_FONT })
  const definition = definitionOf(report)
  try {
    return await pdfmake.createPdf(definition).getBuffer()
  } catch (error) {
    if (/Invalid image/.test(String(error))) throw damagedLogoError()
    if (report.font) throw new InputError('The font is damaged, or cannot be embedded.', 'Choose another.')
    throw error
  }
}
