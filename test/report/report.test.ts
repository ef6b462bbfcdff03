import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { strFromU8, unzipSync } from 'fflate'
import { extractText } from 'unpdf'
import { beforeAll, expect, test } from 'vitest'
import { inVisualOrder } from '../../src-main/report/writers/visual-order'
import { gridscope, scratch } from '../support/cli'
import { latticeEdges } from '../support/graphs'

const NAMES = ['Zahlé', 'Подстанция', 'بعلبك', '<img src=x>', '=SUM(A1)']
const idOf = (node: number) => 7_700_100 + node
const nameOf = (node: number) => `${NAMES[node % NAMES.length]} Vault${node}`
const nodes = Array.from({ length: 64 }, (_, node) =>
  [
    idOf(node),
    nameOf(node),
    node < 32 ? 'South' : 'North',
    8.12345 + 0.3 * (node % 8),
    49.54321 + 0.2 * (node >> 3),
  ].join(),
)
const folder = scratch({
  'grid/nodes.csv': `id,name,region,lon,lat\n${nodes.join('\n')}\n`,
  'grid/lines.csv': `from,to\n${latticeEdges(8, 0.8)
    .map((edge) => edge.map(idOf))
    .join('\n')}\n`,
  'more.csv': `from,to\n${idOf(0)},${idOf(63)}\n${idOf(7)},${idOf(56)}\n`,
  'logo.png': Buffer.from(
    'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
    'base64',
  ),
  'kept/report.pdf': 'an earlier report',
})
const grid = `${folder}/grid`

function reportOn(input: string, name: string, ...flags: string[]) {
  const { status, stderr } = gridscope('report', input, '--out', `${folder}/${name}`, ...flags)
  expect(status, stderr).toBe(0)
  return readFileSync(`${folder}/${name}`)
}
const report = (name: string, ...flags: string[]) => reportOn(grid, name, ...flags)
const pagesOf = async (pdf: Buffer) =>
  (await extractText(new Uint8Array(pdf))).text.map((page) => page.replace(/\s+/g, ' '))
const xmlOf = (workbook: Buffer) =>
  Object.values(unzipSync(workbook))
    .map((part) => strFromU8(part))
    .join('')

let needed: Record<string, number>
const optimised = (...inputs: string[]) =>
  gridscope('attack', ...inputs, '--strategy', 'optimised', '--json').json().strategies.optimised
beforeAll(() => {
  needed = optimised(grid).removedFor
})

test('the PDF’s first page stands alone, and its sections hold the studies’ numbers', async () => {
  const flags = [
    '--title',
    'Rhine grid',
    '--author',
    'Planning office',
    '--logo',
    `${folder}/logo.png`,
    '--paper',
    'Letter',
  ]
  const [first, ...rest] = await pagesOf(report('full.pdf', ...flags))
  for (const text of [
    'Rhine grid',
    'Planning office',
    `Losing ${needed[0.6]} of 64 nodes`,
    'What to do first',
    'Protect or duplicate',
    'not what is likely',
  ])
    expect(first).toContain(text)
  const checksum = createHash('sha256')
    .update(readFileSync(`${grid}/nodes.csv`))
    .digest('hex')
  const levels = `Optimised attack ${needed[0.6]} ${needed[0.8]} ${needed[0.9]}`
  for (const text of [
    levels,
    'Exposure by region',
    'Zahlé',
    'Подстанция',
    'gridscope attack',
    'seed 1',
    checksum,
  ])
    expect(rest.join(' ')).toContain(text)
})

test('the HTML page needs no other file, and names stay text in it', () => {
  const html = String(report('full.html', '--sections', 'centrality,attack,hotspots'))
  expect(html).toContain('&lt;img src=x&gt;')
  expect(html).not.toMatch(/<img|<script|<link|(src|href)="(?!data:)/)
  expect(html.split('Technical annex')[1].match(/<h2>.*?<\/h2>/g)).toHaveLength(4)
  expect(html.match(/<svg/g)!.length).toBeGreaterThanOrEqual(6)
})

test('the workbook has a sheet for each table, and no formula', () => {
  const xml = xmlOf(report('full.xlsx', '--sections', 'attack'))
  for (const text of ['attack levels', 'attack regions', '=SUM(A1)']) expect(xml).toContain(text)
  expect(xml).not.toContain('<f>')
})

test('a public edition names no asset, in any format', async () => {
  const project = `${folder}/public.gridscope`
  const studies = [
    'centrality',
    'attack --strategy optimised',
    'hotspots',
    'reinforce --nodes 1 --lines 1 --time 1',
  ]
  expect(gridscope('export', grid, '--out', project, '--study', ...studies).status).toBe(0)
  const edition = (name: string, ...flags: string[]) => reportOn(project, name, '--public', ...flags)
  const texts = [
    (await pagesOf(edition('public.pdf'))).join(' '),
    String(edition('public.html')),
    xmlOf(edition('public.xlsx')),
    strFromU8(unzipSync(edition('public.docx', '--notes', `See ${nameOf(3)}.`))['word/document.xml']),
  ]
  for (const text of texts) {
    expect(text).toContain(`Losing ${needed[0.6]} of 64 nodes`)
    expect(text.match(/Vault|Zahl|77001\d\d|7,700,1\d\d|\.\d2345\b|\.\d4321\b/)?.[0]).toBeUndefined()
  }
})

test('two grids are set side by side', () => {
  const after = optimised(grid, `${folder}/more.csv`).removedFor
  const text = String(
    report('two.html', '--sections', 'info,attack', '--compare', `${grid},${folder}/more.csv`),
  ).replace(/<[^>]+>/g, ' ')
  expect(text.replace(/ +/g, ' ')).toContain(
    `Nodes lost for 90% of connections ${needed[0.9]} ${after[0.9]} ${after[0.9] - needed[0.9]}`,
  )
})

test('a failure is explained, and leaves an earlier file whole', () => {
  expect(gridscope('report', grid, '--out', `${folder}/nowhere/report.pdf`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('folder does not exist'),
  })
  const failed = gridscope(
    'report',
    grid,
    '--sections',
    'info',
    '--logo',
    `${folder}/more.csv`,
    '--out',
    `${folder}/kept/report.pdf`,
  )
  expect(failed).toMatchObject({ status: 2, stderr: expect.stringContaining('not a PNG or JPEG') })
  expect(readdirSync(`${folder}/kept`)).toEqual(['report.pdf'])
  expect(readFileSync(`${folder}/kept/report.pdf`, 'utf8')).toBe('an earlier report')
})

test('Arabic names are set as whole runs, and do not draw the sentence’s numbers in', () => {
  expect(inVisualOrder('at محطة بعلبك (69), 18 km')).toEqual(['at ', 'محطة\u00a0بعلبك', ' (69), 18 km'])
  expect(inVisualOrder('صور 2 – صيدا')).toEqual(['2', 'صور\u00a0', ' – ', 'صيدا'])
})

test('a project is reported with the results that it holds', () => {
  const project = `${folder}/work.gridscope`
  gridscope('export', grid, '--study', 'attack --strategy degree', 'bridges', '--out', project)
  const { sections, findings } = gridscope('report', project, '--out', `${folder}/work.html`, '--json').json()
  expect(sections).toEqual(['attack', 'bridges'])
  expect(findings[0]).toContain(
    `Losing ${gridscope('attack', grid, '--json').json().strategies.degree.removedFor[0.6]} of`,
  )
})
