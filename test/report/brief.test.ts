import { readFileSync } from 'node:fs'
import { strFromU8, unzipSync } from 'fflate'
import { extractText } from 'unpdf'
import { beforeAll, expect, test } from 'vitest'
import { option, phrase } from '../../src-main/messages'
import { chartBlocks } from '../../src-main/report/content/figures'
import { folderRemover, isOnlyAdvice, withoutOptions } from '../../src-main/report/content/reader-messages'
import { gridscope, scratch } from '../support/cli'
import { pixel } from '../support/tiles'

const folder = scratch({ 'my case/unused.csv': 'colour,size\nred,1\n', 'logo.png': pixel(0, 0, 0) })
const project = `${folder}/work.gridscope`

beforeAll(() => {
  gridscope('generate', 'electrical', '--size', '40', '--out', `${folder}/my case`)
  const studies = [
    'info',
    'powerflow',
    'attack',
    'hotspots',
    'spatial',
    'contingency',
    'cascade',
    'reinforce --nodes 1 --time 1',
  ]
  const { stderr, status } = gridscope('export', `${folder}/my case`, '--out', project, '--study', ...studies)
  expect(status, stderr).toBe(0)
})

function report(name: string, ...flags: string[]) {
  const { status, stderr, json } = gridscope(
    'report',
    project,
    '--out',
    `${folder}/${name}`,
    '--json',
    ...flags,
  )
  expect(status, stderr).toBe(0)
  return { bytes: readFileSync(`${folder}/${name}`), findings: json().findings as string[], stderr }
}

const pagesOf = async ({ bytes }: { bytes: Buffer }) =>
  (await extractText(new Uint8Array(bytes))).text.map((page) => page.replace(/\s+/g, ' '))

test.each(['A4', 'Letter'])(
  'on %s the brief has at most four pages, with the longest notes too',
  async (paper) => {
    const notes = 'The substation at the river is rebuilt next year. '.repeat(79)
    const pages = await pagesOf(report('brief.pdf', '--no-annex', '--paper', paper, '--notes', notes))
    expect(pages.length).toBeLessThanOrEqual(4)
    expect(pages[0]).toMatch(/What is at risk.*What to do first.*How sure we are/)
    expect(pages.at(-1)).toContain('rebuilt next year')
  },
)

test('the report names no folder and no flag outside its commands, and counts no null result as a finding', () => {
  const { bytes, findings } = report('all.html')
  const html = String(bytes)
  expect(html).toContain('unused.csv')
  expect(html).not.toContain(folder)
  expect(html.replace(/<p class="code">.*?<\/p>|<style>.*?<\/style>/gs, '')).not.toMatch(/--[a-z]/)
  expect(html.indexOf('Technical annex')).toBeGreaterThan(html.indexOf('How sure we are'))
  expect(findings.join()).not.toMatch(/no more clustering|all in one piece/)
})

test('the Word document is editable text in named styles, with the author’s own summary', () => {
  const flags = [
    '--summary',
    'Two <b>corridors</b> & one plant matter.\nAct in 2030.',
    '--logo',
    `${folder}/logo.png`,
    '--no-annex',
  ]
  const parts = unzipSync(report('brief.docx', ...flags).bytes)
  const xml = strFromU8(parts['word/document.xml'])
  for (const text of [
    'Two &lt;b&gt;corridors&lt;/b&gt; &amp; one plant matter.',
    'Act in 2030.',
    '<w:pStyle w:val="Heading1"/>',
    '<w:tbl>',
  ])
    expect(xml).toContain(text)
  const pictures = Object.entries(parts).filter(([name]) => name.endsWith('.png'))
  expect(pictures.filter(([, bytes]) => bytes.length > 10_000).length).toBeGreaterThanOrEqual(2)
})

test('other scripts take the user’s font, and without one get a warning', () => {
  const flags = ['--sections', 'info', '--no-annex', '--title', 'Grid 电网']
  expect(report('boxes.pdf', ...flags).stderr).toContain('--font')
  const { bytes, stderr } = report(
    'own.pdf',
    ...flags,
    '--font',
    'node_modules/dejavu-fonts-ttf/ttf/DejaVuSerif.ttf',
  )
  expect([String(bytes).includes('DejaVuSerif'), stderr.includes('--font')]).toEqual([true, false])
  expect(
    gridscope('report', project, '--out', `${folder}/a.pdf`, '--font', `${folder}/logo.png`).stderr,
  ).toContain('not a TrueType')
})

test('advice about options is cut from a message, and folders from a command', () => {
  expect(withoutOptions(phrase`It is in 9 pieces; at ${option('snap', '50')} there are 2.`)).toBe(
    'It is in 9 pieces.',
  )
  expect(withoutOptions(phrase`${option('snap')} is large.`)).toBe('“Snap distance” is large.')
  expect(isOnlyAdvice(phrase`To join them, give ${option('snap')}.`)).toBe(true)
  expect(isOnlyAdvice(phrase`It is in 9 pieces. To join them, give ${option('snap')}.`)).toBe(false)
  const { inCommand, inText } = folderRemover([
    { paths: ['data/north/lines.csv'], sources: [], sections: [] },
  ])
  expect(
    inCommand(
      "gridscope attack /tmp/x/grid/ '/home/a b/c.csv' data/north/lines.csv --harden C:\\work\\h.csv",
    ),
  ).toBe("gridscope attack grid/ 'c.csv' lines.csv --harden h.csv")
  expect(inText('Hannover/West has 3 m/s, and 1 /2.')).toBe('Hannover/West has 3 m/s, and 1 /2.')
})

test('a chart of one point is left out', () => {
  const chart = (x: number[]) => ({
    id: '',
    title: '',
    x: { label: '' },
    y: { label: '' },
    series: [{ name: '', mark: 'dots' as const, x, y: x }],
  })
  expect([[1], [1, 2]].map((x) => chartBlocks([chart(x)]).length)).toEqual([0, 1])
})
