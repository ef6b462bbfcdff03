import pdfmake from 'pdfmake'
import type { Content, ContentText, TDocumentDefinitions } from 'pdfmake/interfaces'
import { InputError } from '../errors'
import { packagePath } from '../package-root'
import type { Block, Chapter, Figure, Report, TextTable } from './model'
import { inVisualOrder } from './visual-order'

const PAGE_WIDTH = { A4: 595.28, Letter: 612 }
const MARGIN = 48
const GAP = 9
const [INK, MUTED, ACCENT, RULE, SHADE] = ['#1c2733', '#55616f', '#0b62a0', '#d9dee4', '#f4f6f8']
const FONTS = packagePath('out/fonts')

const font = (regular: string, bold: string): { normal: string; bold: string } => ({
  normal: `${FONTS}/${regular}.ttf`,
  bold: `${FONTS}/${bold}.ttf`,
})

pdfmake.setFonts({ Text: font('DejaVuSansCondensed', 'DejaVuSansCondensed-Bold') })
pdfmake.setUrlAccessPolicy(() => false)
pdfmake.setLocalAccessPolicy((path) => path.startsWith(FONTS))

const text = (content: string, style?: string): ContentText => ({ text: inVisualOrder(content), style })

function figureContent({ title, svg, caption }: Figure, width: number): Content {
  return {
    stack: [
      text(title, 'caption'),
      { svg, width, font: 'Text' },
      ...(caption ? [text(caption, 'small')] : []),
    ],
  }
}

/** Columns as wide as their contents ask, with what is left over or lacking shared among the text columns. */
function columnWidths({ header, numeric, rows }: TextTable, width: number): number[] {
  const [letter, room] = [4.9, width - 8 * header.length]
  const wanted = header.map(
    (title, i) =>
      letter *
      Math.max(4, ...title.split(' ').map((word) => 1.1 * word.length), ...rows.map((row) => row[i].length)),
  )
  const sum = (widths: number[]): number => widths.reduce((total, each) => total + each, 0)
  if (sum(wanted) <= room)
    return wanted.map((each) => each + Math.min(36, (room - sum(wanted)) / header.length))
  const isFixed = (each: number, i: number): boolean => numeric[i] || each < room / header.length
  const fixed = sum(wanted.filter(isFixed))
  return wanted.map((each, i) => (isFixed(each, i) ? each : (each * (room - fixed)) / (sum(wanted) - fixed)))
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

function blockContent(block: Block, width: number): Content {
  switch (block.kind) {
    case 'paragraph':
      return { ...text(block.text, block.style), bold: block.style === 'lead', marginBottom: 5 }
    case 'subheading':
      return { ...text(block.text, 'subheading'), headlineLevel: 2 }
    case 'list':
      return {
        ol: block.items.map((item) => ({ ...text(item), marginBottom: 3 })),
        style: block.style,
        marginBottom: 2,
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

/** A heading stays on the page of its sentences and first figure. */
function chapterContent({ title, blocks }: Chapter, index: number, width: number): Content[] {
  const firstFigure = blocks.findIndex(({ kind }) => kind === 'figures')
  const opening = firstFigure >= 0 && firstFigure <= 3 ? firstFigure + 1 : 2
  const contents = blocks.map((block) => blockContent(block, width))
  const heading = { ...text(`${index + 1}  ${title}`, 'heading'), outline: true }
  return [
    {
      stack: [heading, ...contents.slice(0, opening)],
      unbreakable: true,
      pageBreak: index === 0 ? 'before' : undefined,
    },
    ...contents.slice(opening),
  ]
}

function definitionOf({ title, byline, logo, paper, summary, chapters }: Report): TDocumentDefinitions {
  const width = PAGE_WIDTH[paper] - 2 * MARGIN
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
      ...chapters.flatMap((chapter, index) => chapterContent(chapter, index, width)),
    ],
  }
}

export async function reportPdf(report: Report): Promise<Uint8Array> {
  try {
    return await pdfmake.createPdf(definitionOf(report)).getBuffer()
  } catch (error) {
    if (/Invalid image/.test(String(error)))
      throw new InputError('The logo is damaged.', 'Save it again as a PNG or JPEG image.')
    throw error
  }
}
