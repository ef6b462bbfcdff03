import {
  AlignmentType,
  BorderStyle,
  Document,
  Footer,
  HeadingLevel,
  ImageRun,
  LevelFormat,
  Packer,
  PageNumber,
  Paragraph,
  ShadingType,
  Table,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  WidthType,
  type IParagraphOptions,
  type IStylesOptions,
} from 'docx'
import { total } from '../../engine/arrays'
import {
  ANNEX_TITLE,
  INKS,
  type Block,
  type Chapter,
  type Figure,
  type Report,
  type TextTable,
} from '../model'
import { damagedLogoError, imageSize, logoBytes } from './logo'
import { pictureMaker } from './picture'
import { columnWidths } from './table-widths'
import { withNamesApart } from './visual-order'

/** Word's units are twentieths of a point (twips) for pages, half points for type, and pixels for pictures. */
const TWIPS_IN_A_POINT = 20
const TWIPS_IN_A_PIXEL = 15
const PAGES = { A4: { width: 11906, height: 16838 }, Letter: { width: 12240, height: 15840 } }
const MARGIN = 48 * TWIPS_IN_A_POINT
const NUMBERED = 'numbered'

const ink = (name: keyof typeof INKS): string => INKS[name].slice(1)
const shade = (name: keyof typeof INKS): { type: typeof ShadingType.CLEAR; fill: string } => ({
  type: ShadingType.CLEAR,
  fill: ink(name),
})

const NO_RULE = { style: BorderStyle.NONE }
const RULE = { style: BorderStyle.SINGLE, size: 4, color: ink('rule') }
const horizontalBorders = (rule: typeof NO_RULE | typeof RULE): Record<string, typeof rule> => ({
  top: rule,
  bottom: rule,
  insideHorizontal: rule,
  left: NO_RULE,
  right: NO_RULE,
  insideVertical: NO_RULE,
})

const STYLES: IStylesOptions = {
  default: {
    document: {
      run: { font: 'Calibri', size: 20, color: ink('text'), language: { value: 'en-GB' } },
      paragraph: { spacing: { after: 80 } },
    },
    title: { run: { size: 38, bold: true }, paragraph: { spacing: { after: 20 } } },
    heading1: {
      run: { size: 27, bold: true, color: ink('accent') },
      paragraph: { keepNext: true, spacing: { before: 240, after: 80 } },
    },
    heading2: {
      run: { size: 23, bold: true, color: ink('text') },
      paragraph: { keepNext: true, spacing: { before: 140, after: 60 } },
    },
  },
  paragraphStyles: [
    { id: 'lead', name: 'Finding', run: { size: 21 }, paragraph: { spacing: { after: 60 } } },
    { id: 'small', name: 'Small print', run: { size: 16, color: ink('muted') } },
    {
      id: 'code',
      name: 'Command',
      run: { font: 'Consolas', size: 16, color: ink('muted') },
      paragraph: { spacing: { after: 0 } },
    },
    {
      id: 'warning',
      name: 'Warning',
      run: { color: ink('warning') },
      paragraph: { shading: shade('warningGround') },
    },
    {
      id: 'Caption',
      name: 'caption',
      run: { size: 18, bold: true },
      paragraph: { keepNext: true, spacing: { before: 80, after: 40 } },
    },
    { id: 'cell', name: 'Table text', run: { size: 17 }, paragraph: { spacing: { before: 20, after: 20 } } },
    {
      id: 'tile',
      name: 'Key figure',
      run: { size: 36, bold: true, color: ink('accent') },
      paragraph: { spacing: { before: 40, after: 0 } },
    },
  ],
}

/** A paragraph of plain text. Control characters become spaces, since XML cannot hold most of them. */
const paragraph = (text: string, options: IParagraphOptions = {}, bold?: boolean): Paragraph =>
  new Paragraph({
    ...options,
    children: [new TextRun({ text: withNamesApart(text).replace(/[\p{Cc}\ufffe\uffff]/gu, ' '), bold })],
  })

const tableOf = (widths: number[], rows: TableRow[], rule: typeof NO_RULE | typeof RULE = NO_RULE): Table =>
  new Table({
    rows,
    columnWidths: widths.map(Math.round),
    width: { type: WidthType.DXA, size: Math.round(total(widths)) },
    layout: TableLayoutType.FIXED,
    borders: horizontalBorders(rule),
    margins: { left: 60, right: 60 },
  })

/** Turns blocks into Word's paragraphs and tables, all in named styles, so that an editor can restyle them at once. */
class DocxWriter {
  private lists = 0

  constructor(
    private readonly width: number,
    private readonly draw: (svg: string) => Uint8Array,
  ) {}

  chapter({ title, blocks }: Chapter, pageBreakBefore = false): (Paragraph | Table)[] {
    return [
      paragraph(title, { heading: HeadingLevel.HEADING_1, pageBreakBefore }),
      ...blocks.flatMap((block) => this.block(block)),
    ]
  }

  block(block: Block): (Paragraph | Table)[] {
    switch (block.kind) {
      case 'paragraph':
        return block.text
          .split('\n')
          .map((line) =>
            paragraph(line, { style: block.style, keepNext: block.style === 'lead' }, block.style === 'lead'),
          )
      case 'subheading':
        return [paragraph(block.text, { heading: HeadingLevel.HEADING_2 })]
      case 'list': {
        const numbering = { reference: NUMBERED, level: 0, instance: this.lists }
        this.lists++
        return block.items.map((item) => paragraph(item, { style: block.style, numbering }))
      }
      case 'tiles':
        return this.sideBySide(
          block.tiles.map(
            ({ value, label }) =>
              new TableCell({
                shading: shade('shade'),
                children: [paragraph(value, { style: 'tile' }), paragraph(label, { style: 'small' })],
              }),
          ),
        )
      case 'figures': {
        const each = block.figures.map((figure) =>
          this.figure(figure, this.width / block.figures.length - 140),
        )
        return each.length === 1
          ? each[0]
          : this.sideBySide(each.map((children) => new TableCell({ children })))
      }
      case 'table':
        return this.table(block)
      case 'terms': {
        const rows = block.terms.map(
          (cells) =>
            new TableRow({
              cantSplit: true,
              children: cells.map(
                (text, i) => new TableCell({ children: [paragraph(text, { style: 'cell' }, i === 0)] }),
              ),
            }),
        )
        return rows.length ? [tableOf([0.2 * this.width, 0.8 * this.width], rows)] : []
      }
    }
  }

  /** A row of cells, and a gap after it, since Word merges two tables that have nothing between them. */
  private sideBySide(children: TableCell[]): (Paragraph | Table)[] {
    const gap = new Paragraph({ spacing: { after: 0, line: 80, lineRule: 'exact' } })
    return [
      tableOf(
        children.map(() => this.width / children.length),
        [new TableRow({ cantSplit: true, children })],
      ),
      gap,
    ]
  }

  private figure({ title, caption, svg, size }: Figure, twips: number): Paragraph[] {
    const width = twips / TWIPS_IN_A_PIXEL
    const picture = new ImageRun({
      type: 'png',
      data: this.draw(svg),
      transformation: { width, height: (width * size.height) / size.width },
      altText: { name: 'Figure', description: title.replace(/\p{Cc}/gu, ' ') },
    })
    return [
      paragraph(title, { style: 'Caption' }),
      new Paragraph({ children: [picture], keepNext: !!caption }),
      ...(caption ? [paragraph(caption, { style: 'small' })] : []),
    ]
  }

  private table(table: TextTable): (Paragraph | Table)[] {
    const { title, header, numeric, rows, footnote } = table
    const row = (cells: string[], isHeader: boolean): TableRow =>
      new TableRow({
        tableHeader: isHeader,
        cantSplit: true,
        children: cells.map((cell, i) => {
          const options = {
            style: 'cell',
            keepNext: true,
            alignment: numeric[i] ? AlignmentType.RIGHT : undefined,
          }
          return new TableCell({
            shading: isHeader ? shade('shade') : undefined,
            children: [paragraph(cell, options, isHeader)],
          })
        }),
      })
    const widths = columnWidths(table, this.width / TWIPS_IN_A_POINT).map(
      (points) => TWIPS_IN_A_POINT * (points + 8),
    )
    return [
      ...(title ? [paragraph(title, { style: 'Caption' })] : []),
      tableOf(widths, [row(header, true), ...rows.map((cells) => row(cells, false))], RULE),
      paragraph(footnote ?? '', { style: 'small' }),
    ]
  }
}

function logoParagraph(logo: string): Paragraph {
  const data = logoBytes(logo)
  const size = imageSize(data)
  if (!size?.width || !size.height) throw damagedLogoError()
  const scale = Math.min(133 / size.width, 53 / size.height)
  const transformation = { width: scale * size.width, height: scale * size.height }
  const floating = {
    horizontalPosition: { relative: 'margin', align: 'right' },
    verticalPosition: { relative: 'margin', align: 'top' },
  } as const
  const picture = new ImageRun({
    type: logo.startsWith('data:image/png') ? 'png' : 'jpg',
    data,
    transformation,
    floating,
    altText: { name: 'Logo' },
  })
  return new Paragraph({ children: [picture], spacing: { after: 0, line: 20, lineRule: 'exact' } })
}

export async function reportDocx({
  title,
  byline,
  logo,
  font,
  paper,
  summary,
  brief,
  annex,
}: Report): Promise<Uint8Array> {
  const writer = new DocxWriter(PAGES[paper].width - 2 * MARGIN, await pictureMaker(font))
  const numbered = annex.map((chapter, index) => ({
    ...chapter,
    title: `A${index + 1}  ${chapter.title}`,
  }))
  const children = [
    ...(logo ? [logoParagraph(logo)] : []),
    paragraph(title, { heading: HeadingLevel.TITLE }),
    paragraph(byline, {
      style: 'small',
      border: { bottom: { ...RULE, size: 12, color: ink('accent'), space: 4 } },
    }),
    ...summary.flatMap((block) => writer.block(block)),
    ...brief.flatMap((chapter, index) => writer.chapter(chapter, index === 0)),
    ...(annex.length ? [paragraph(ANNEX_TITLE, { heading: HeadingLevel.TITLE, pageBreakBefore: true })] : []),
    ...numbered.flatMap((chapter) => writer.chapter(chapter)),
  ]
  const pageNumber = new Paragraph({
    style: 'small',
    alignment: AlignmentType.RIGHT,
    children: [new TextRun({ children: [PageNumber.CURRENT, ' of ', PageNumber.TOTAL_PAGES] })],
  })
  const level = {
    level: 0,
    format: LevelFormat.DECIMAL,
    text: '%1.',
    style: { paragraph: { indent: { left: 300, hanging: 300 } } },
  }
  return Packer.toBuffer(
    new Document({
      title,
      creator: 'Gridscope',
      lastModifiedBy: 'Gridscope',
      styles: STYLES,
      numbering: { config: [{ reference: NUMBERED, levels: [level] }] },
      sections: [
        {
          properties: {
            page: {
              size: PAGES[paper],
              margin: { top: 840, bottom: 920, left: MARGIN, right: MARGIN, footer: 400 },
            },
          },
          footers: { default: new Footer({ children: [pageNumber] }) },
          children,
        },
      ],
    }),
  )
}
