import { expect, test } from 'vitest'
import { composeReport } from '../../src-main/report/compose'
import type { Report, Section, Subject } from '../../src-main/report/model'
import { reportOptions } from '../../src-main/report/options'
import { reportPdf } from '../../src-main/report/writers/pdf'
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
