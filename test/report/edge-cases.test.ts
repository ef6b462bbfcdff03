import { readFileSync } from 'node:fs'
import { extractText } from 'unpdf'
import { expect, test } from 'vitest'
import { composeReport } from '../../src-main/report/compose'
import { chartFigure, drawnGeometry, mapFigure } from '../../src-main/report/content/figures'
import type { Block, Report, Section, Subject } from '../../src-main/report/model'
import { reportOptions } from '../../src-main/report/options'
import { writeReport } from '../../src-main/report/write-report'
import { OUR_FONT, readFont } from '../../src-main/report/writers/fonts'
import { imageSize } from '../../src-main/report/writers/logo'
import { reportPdf } from '../../src-main/report/writers/pdf'
import { gridLayer } from '../../src-main/results/map/grid-layer'
import { read } from '../formats/support'
import { scratch } from '../support/cli'
import { pixel } from '../support/tiles'

const grid = await read({
  'nodes.csv': 'id,name,lon,lat\n1,Ash,8,50\n2,Elm,9,50\n3,Oak,10,51\n',
  'lines.csv': 'from,to\n1,2\n2,3\n',
})
const section: Section = {
  study: 'bridges',
  command: 'gridscope bridges grid',
  grid,
  warnings: [],
  result: { headline: 'There are 2 bridges.', summary: {}, tables: [], charts: [], layers: [] },
}
const subject: Subject = { grid, sources: [], sections: [section] }

const compose = (subjects: Subject[], options = {}) =>
  composeReport(subjects, reportOptions.parse(options), 1)
const blocksOf = ({ summary, brief, annex }: Report) => [
  ...summary,
  ...[...brief, ...annex].flatMap(({ blocks }) => blocks),
]

test('two grids with no study in common get a sentence, and no empty table', async () => {
  const blocks = blocksOf(await compose([subject, { ...subject, sections: [] }]))
  expect(blocks).toContainEqual({ kind: 'paragraph', text: expect.stringContaining('no figure in common') })
  expect(blocks).not.toContainEqual(expect.objectContaining({ kind: 'table', header: [] }))
  expect(blocks).not.toContainEqual(expect.objectContaining({ kind: 'list', items: [] }))
})

test('a PNG logo whose pixels are damaged is refused, and does not crash the PDF writer', async () => {
  const image = pixel(0, 0, 0)
  // With an alpha channel, the writer has to inflate the pixels.
  image[25] = 6
  image.fill(0xff, 41, 45)
  const report = await compose([subject], { logo: `${scratch({ 'logo.png': image })}/logo.png` })
  await expect(reportPdf(report)).rejects.toThrow('The logo is damaged.')
})

test('a report’s file, logo and font are each refused with their reason', async () => {
  const folder = scratch({ 'large.png': Buffer.alloc(2 * 2 ** 20 + 1) })
  await expect(writeReport(`${folder}/a.odt`, () => compose([subject]))).rejects.toThrow(
    'cannot have this ending',
  )
  await expect(compose([subject], { logo: folder })).rejects.toThrow('The logo cannot be read.')
  await expect(compose([subject], { logo: `${folder}/large.png` })).rejects.toThrow('larger than 2 MB')
  await expect(compose([subject], { font: `${folder}/none.ttf` })).rejects.toThrow('The font cannot be read.')
})

test('a JPEG logo’s size is found behind its other segments', () => {
  const [start, comment, frameOf640By480] = ['ffd8', 'fffe00046869', 'ffc0000b0801e0028001011100']
  expect(imageSize(Buffer.from(start + comment + frameOf640By480, 'hex'))).toEqual({
    width: 640,
    height: 480,
  })
})

test('the first font of a collection is used', async () => {
  // A collection of one font: a header of 16 bytes, and then the font with its tables' offsets moved by as much.
  const font = readFileSync(OUR_FONT.normal)
  for (let table = 0; table < font.readUInt16BE(4); table++)
    font.writeUInt32BE(font.readUInt32BE(20 + 16 * table) + 16, 20 + 16 * table)
  const header = Buffer.from('74746366000100000000000100000010', 'hex')
  const path = `${scratch({ 'fonts.ttc': Buffer.concat([header, font]) })}/fonts.ttc`
  const report = await compose([subject], { title: 'Grid 电', annex: false })
  const { text } = await extractText(
    new Uint8Array(await reportPdf({ ...report, font: await readFont(path) })),
  )
  expect(text[0]).toContain('There are 2 bridges.')
})

test('page one warns of a grid in pieces', async () => {
  const pieces = await read({ 'lines.csv': 'from,to\na,b\nc,d\n' })
  const { summary } = await compose([{ ...subject, grid: pieces, sections: [{ ...section, grid: pieces }] }])
  expect(summary[0]).toMatchObject({
    style: 'warning',
    text: expect.stringContaining('The grid is in 2 pieces'),
  })
})

test('a public edition gives a scenario a neutral name, and only counts its changes', async () => {
  const changes = [{ type: 'switch', on: false, asset: { kind: 'node', id: '2' } } as const]
  const kept = { number: 1, name: 'Without 2', outdated: false, scenario: { name: 'Loss of 2', changes } }
  const textOf = async (options = {}) =>
    JSON.stringify(blocksOf(await compose([{ ...subject, sections: [{ ...section, kept }] }], options)))
  expect(await textOf()).toContain('Switch off Elm.')
  const published = await textOf({ public: true })
  expect(published).toContain('Scenario 1: 1 asset switched off.')
  expect(published).not.toMatch(/Elm|Without 2|Loss of 2/)
})

test('a figure knows its size before it is drawn', () => {
  const series = ['North', 'South'].map((name) => ({ name, mark: 'line' as const, x: [1, 2], y: [3, 4] }))
  const chart = { id: '', title: '', x: { label: '' }, y: { label: '' }, series }
  for (const { size, svg } of [chartFigure(chart, true), mapFigure(drawnGeometry(grid), gridLayer(grid))])
    expect(svg).toContain(`viewBox="0 0 ${size.width} ${size.height}"`)
})

test('a chapter’s heading stays on the page of its first subheading, wherever the chapter before it ends', async () => {
  const report = await compose([subject])
  const paragraph: Block = { kind: 'paragraph', text: 'Words.' }
  const last = { title: 'Appendix', blocks: [{ kind: 'subheading', text: 'Quality' }, paragraph] as Block[] }
  for (let length = 32; length < 42; length++) {
    const annex = [{ title: 'Study', blocks: Array.from({ length }, () => ({ ...paragraph })) }, last]
    const { text } = await extractText(new Uint8Array(await reportPdf({ ...report, annex })))
    expect(text.find((page) => page.includes('Appendix'))).toContain('Quality')
  }
})
