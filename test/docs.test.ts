import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { zipSync } from 'fflate'
import { beforeAll, expect, test } from 'vitest'
import { allStudies } from '../src-main/studies/catalogue'
import { asPbf, cgmes, MAP, PYPSA } from './formats/exchange/models'
import { CLI, gridscope, scratch } from './support/cli'

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'))

/** Serving never ends, and the cluster's commands have a suite of their own. */
const commandsOn = (page: string) =>
  [...readFileSync(page, 'utf8').matchAll(/```sh\n(.*?)```/gs)]
    .flatMap(([, block]) => block.split('\n'))
    .filter((line) => line.startsWith('gridscope ') && !/^gridscope serve|--cluster/.test(line))

const route = {
  type: 'Feature',
  properties: {},
  geometry: {
    type: 'LineString',
    coordinates: [
      [8, 50],
      [8.1, 50],
    ],
  },
}
const zipped = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])))
const { 'two_BD.xml': boundary, ...profiles } = cgmes()
const examples = scratch({
  'model.zip': zipped(profiles),
  'boundary.zip': zipped({ 'two_BD.xml': boundary }),
  'pypsa.zip': zipped(PYPSA),
  'country.osm.pbf': asPbf(MAP),
  'loads.csv': 'bus,load_mw\nnode/16,20\n',
  '2023.csv': 'start,end\n2023-05-01 10:00,2023-05-01 11:00\n',
  '2024.csv': 'start,minutes,Field report\n13/04/2024 10:00,60,Tree\n',
  'first.csv': 'from,to,weight\na,b,1\n',
  'second.csv': 'from,to,weight\nb,c,2\n',
  'huge.csv': 'from,to,weight\na,b,1\nb,c,2\na,c,3\n',
  'buses.csv': 'name,x,y\na,8,50\nb,9,50\nc,9,50\n',
  'lines.csv': 'bus0,bus1\na,b\n',
  'transformers.csv': 'bus0,bus1\nb,c\n',
  'lines.zip': zipSync({
    'lines.geojson': Buffer.from(JSON.stringify({ type: 'FeatureCollection', features: [route] })),
  }),
  'list.con': "CONTINGENCY 'A to B'\nOPEN BRANCH FROM BUS 1 TO BUS 2 CKT 1\nEND\nEND\n",
  'case.raw': `0, 100, 33\n\n\n1,'A',380,3\n2,'B',380,1\n0\n0\n0\n1,'1',0,0\n0\n1,2,'1',0.01,0.1\n0\n0\nQ\n`,
})

beforeAll(() => {
  gridscope('generate', 'transmission', '--size', '150', '--out', `${examples}/grid`)
  gridscope('generate', 'electrical', '--size', '60', '--out', `${examples}/case`)
  gridscope('generate', 'insulators', '--size', '100', '--out', `${examples}/insulators`)
  cpSync(`${examples}/insulators/monitoring`, examples, { recursive: true })
  cpSync(`${examples}/case/places.csv`, `${examples}/places.csv`)
  writeFileSync(`${examples}/case.m`, readFileSync(`${examples}/case/electrical.m`))
})

test.each(pages.filter((page) => commandsOn(page).length > 0))('the commands in %s run', (page) => {
  const cwd = scratch()
  cpSync(examples, cwd, { recursive: true })
  for (const command of commandsOn(page)) {
    const words = Array.from(
      command.replace(/ +#.*/, '').matchAll(/"([^"]*)"|(\S+)/g),
      ([, quoted, bare]) => quoted ?? bare,
    )
    const { status, stderr } = spawnSync(process.execPath, [CLI, ...words.slice(1)], {
      cwd,
      encoding: 'utf8',
    })
    expect(status, `${command}\n${stderr}`).toBe(0)
  }
})

test('every link leads to a file, and the README to a page for every study', async () => {
  for (const page of pages)
    for (const [, target] of readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g))
      expect(existsSync(join(dirname(page), target)), `${page}: ${target}`).toBe(true)
  for (const { name } of await allStudies())
    expect(readFileSync('README.md', 'utf8')).toContain(`docs/studies/${name}.md`)
})

test.each(['docs/architecture.md', 'docs/contributing.md'])(
  'the source files that %s names exist',
  (page) => {
    const paths = Array.from(
      readFileSync(page, 'utf8').matchAll(/`([a-z-]+\/[a-z/.-]*)`/g),
      ([, path]) => path,
    )
    const isFound = (path: string) =>
      ['.', 'src-main', 'src-main/engine'].some((root) => existsSync(join(root, path)))
    expect(paths.length).toBeGreaterThan(5)
    expect(paths.filter((path) => !isFound(path))).toEqual([])
  },
)
