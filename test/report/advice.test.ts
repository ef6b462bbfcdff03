import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { Random } from '../../src-main/engine/random'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../src-main/grid/changes/changes'
import { kindOfGrid } from '../../src-main/studies/shared/kind-of-grid'
import { run } from '../studies/power/run'
import { gridscope, scratch } from '../support/cli'

// The town's two busbars each have a line from the plant, so only the whole site is a single point of failure.
const folder = scratch({
  'town/nodes.csv': `id,name,lon,lat,voltage_kv,kind,load_mw,capacity_mw
p1,Plant,8,50,220,,0,500
p2,Dam,8,50.4,110,,0,500
t1,Town,8.5,50,220,,10,
t2,Town,8.5,50,110,,20,
x,,8.8,50,110,tower,0,
v,Village,9,50,110,,70,`,
  'town/lines.csv': 'from,to,length_km\np1,t1,36\np2,t2,57\nt1,t2,0\nt2,x,21\nx,v,14',
  'street/nodes.csv': `id,lon,lat,voltage_kv,load_mw,capacity_mw\n${[0, 1, 2, 3, 4, 5].map((at) => `s${at},${8 + at / 50},50,11,${at && 1},${at ? '' : 20}`).join('\n')}`,
  'street/lines.csv': `from,to\n${[0, 1, 2, 3, 4].map((at) => `s${at},s${at + 1}`).join('\n')}`,
})

function pageOne(input: string, ...flags: string[]) {
  const out = `${scratch()}/report.html`
  const { status, stderr } = gridscope('report', input, '--out', out, '--no-annex', ...flags)
  expect(status, stderr).toBe(0)
  const html = readFileSync(out, 'utf8')
  return { stderr, html: html.slice(html.indexOf('<body'), html.indexOf('</section>')) }
}

test('a substation is advised once and whole, a tower never, and the costs follow the prices', async () => {
  const { headline, advice } = await run('bridges', [`${folder}/town`], {
    costPerKm: 100_000,
    currency: 'EUR',
    exchangeRate: 0.5,
  })
  expect(headline).toBe('Losing the 220/110 kV substation at Town would cut off 100 MW, 100% of the load.')
  expect(advice).toEqual([
    'Protect or duplicate the 220/110 kV substation at Town, for an assumed 2.5 million EUR: it keeps 100 MW supplied if that site is struck.',
    'Protect or duplicate the 110 kV substation at Village, for an assumed 2.5 million EUR: it keeps 70 MW supplied if that site is struck.',
    expect.stringMatching(/^Add a second circuit .*, for (2\.1|1\.4) million EUR: it keeps 70 MW/),
  ])
})

test.each([1, 2, 3, 4, 5, 6])(
  'a site’s loss is what switching off all its nodes costs, on seed %i',
  async (seed) => {
    const random = new Random(seed)
    const sites = 12
    // Each site has two nodes at one place. Every fifth source follows the grid.
    const nodes = Array.from({ length: 2 * sites }, (_, node) => [
      node,
      8 + (node >> 1) / 10,
      50,
      random.below(30),
      random.next() < 0.2 || node === 0 ? 150 : 0,
      node % 5 === 4 ? 'no' : 'yes',
    ])
    const lines = Array.from({ length: sites }, (_, site) => [2 * site, 2 * site + 1])
    for (let site = 1; site < sites + 3; site++)
      lines.push([
        2 * Math.min(site, sites - 1) + random.below(2),
        random.below(2 * Math.min(site, sites - 1)),
      ])
    const grid = await readGrid([
      scratch({
        'nodes.csv': ['id,lon,lat,load_mw,capacity_mw,grid_forming', ...nodes].join('\n'),
        'lines.csv': ['from,to', ...lines].join('\n'),
      }),
    ])
    const topSites = (await run('bridges', grid)).summary.topSites as {
      nodes: string[]
      unservedMw: number
    }[]
    expect(topSites.length).toBeGreaterThan(5)
    for (const site of topSites) {
      const without = changedGrid(
        grid,
        site.nodes.map((id) => switchOff({ kind: 'node', id })),
      )
      const { summary } = await run('supply', without, { model: 'balance' })
      expect(site.nodes).toHaveLength(2)
      expect((summary.added as { unservedMw: number }).unservedMw).toBeCloseTo(site.unservedMw, 6)
    }
  },
)

test('a feeder without rates leads with its substation, and its assumed minutes get no tile', async () => {
  expect(kindOfGrid(await readGrid([`${folder}/street`]))).toBe('feeders')
  const { html } = pageOne(`${folder}/street`)
  expect(html).toMatch(
    /would cut off 5 MW, 100% of the load.*At the assumed rates.*Protect or duplicate the 11 kV substation/s,
  )
  expect(html).toContain('an assumed 0.065 faults per km a year')
  expect(html).not.toContain('SAIDI')
})

test('a report takes its currency to every study, and needs a rate for it', () => {
  const converted = pageOne(
    `${folder}/street`,
    '--currency',
    'NGN',
    '--exchange-rate',
    '1500',
    '--load-is',
    'peak',
  )
  expect(converted.html).toMatch(
    /an assumed 7.5 billion NGN.*an assumed 45 million NGN.*is the peak of the year/s,
  )
  const refused = gridscope(
    'report',
    `${folder}/street`,
    '--currency',
    'NGN',
    '--out',
    `${folder}/refused.html`,
  )
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('--exchange-rate')])
})

test('a plan for connections is no advice on a grid with load, and a plan alone is not “what is at risk”', async () => {
  const plan = { nodes: 1, time: 1 }
  const { advice, notes } = await run('reinforce', [`${folder}/town`], plan)
  expect([advice, notes!.join()]).toEqual([[], expect.stringContaining('says little about supply')])
  const { html } = pageOne(
    `${folder}/town`,
    '--sections',
    'reinforce',
    '--study',
    'reinforce --nodes 1 --time 1',
  )
  expect(html).toMatch(/What the plan would change.*with the plan/s)
  expect(html).not.toContain('What is at risk')
})

test('the annex has the checksums of the files that its studies read, but not in public', () => {
  const files = scratch({ 'damage.csv': 'line\n1\n' })
  const flags = [
    '--sections',
    'supply',
    '--study',
    `supply --damage ${files}/damage.csv`,
    '--out',
    `${files}/report.html`,
  ]
  expect(gridscope('report', `${folder}/town`, ...flags).status).toBe(0)
  expect(readFileSync(`${files}/report.html`, 'utf8')).toMatch(/damage\.csv<\/td>.{0,80}[0-9a-f]{32}/s)
  expect(gridscope('report', `${folder}/town`, ...flags, '--public').status).toBe(0)
  expect(readFileSync(`${files}/report.html`, 'utf8')).not.toContain('damage.csv')
})

test('no recloser is advised at failure rates that the grid’s own log contradicts', () => {
  const town = scratch()
  const sections = ['--sections', 'reliability,reinforce']
  expect(gridscope('generate', 'record', '--size', '70', '--out', town).status).toBe(0)
  expect(pageOne(town, ...sections).html).toContain('Put a recloser')
  const { html } = pageOne(town, `${town}/log`, ...sections)
  expect(html).toMatch(/the failure rates do not fit.*Fit the failure rates to the record/s)
  expect(html).not.toContain('Put a recloser')
})
