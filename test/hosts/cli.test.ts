import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { allStudies } from '../../src-main/studies/catalogue'
import { fieldsOf } from '../../src-main/studies/parameters'
import { gridscope, scratch } from '../support/cli'

const folder = scratch({
  'path.csv': 'from,to\na,b\nb,c\nc,d\nd,e\n',
  'nodes.csv': 'id,lon,lat\na,1,1\nb,2,2\n',
  'empty.csv': '',
  'one-end.csv': 'from,length\na,3\n',
  'escape.csv': 'from,to\na,\u001b[2Jb\n\u001b[2Jb,c\n',
})
const path = `${folder}/path.csv`

test('attack writes every step to the last node', () => {
  const { json } = gridscope(
    'attack',
    path,
    '--strategy',
    'cascading',
    '--json',
    '--out',
    `${folder}/out.csv`,
  )
  expect(json().scenarios).toEqual({ cascading: { removedFor: { 0.6: 1, 0.8: 1, 0.9: 2 } } })
  expect(readFileSync(`${folder}/out.csv`, 'utf8').trim().split(/\r?\n/)).toEqual([
    'scenario,step,node,loss',
    ...['1,c,0.8', '2,a,0.9', '3,d,1', '4,b,1', '5,e,1'].map((row) => `cascading,${row}`),
  ])
})

test('the summary opens with a plain sentence', () => {
  expect(gridscope('attack', path).stdout).toMatch(/^Losing 1 of 5 nodes cuts 60% of connections\.\n/)
})

test('nodes and lines can be switched off', () => {
  expect(gridscope('info', path, '--off-nodes', 'b', '--off-lines', '4', '--json').json()).toMatchObject({
    nodes: 5,
    edges: 1,
    components: 4,
  })
})

test('the same seed gives the same sample and the same results, on one thread or two', () => {
  const runs = ['1', '2'].map((threads) => {
    const [grid, out] = [`${folder}/grid-${threads}`, `${folder}/out-${threads}.csv`]
    gridscope('generate', 'transmission', '--size', '600', '--seed', '4', '--out', grid)
    return [['attack', '--runs', '3'], ['centrality'], ['spatial']].map((command) => {
      expect(gridscope(...command, grid, '--threads', threads, '--out', out).stdout).toContain(
        'This grid is synthetic.',
      )
      return readFileSync(out, 'utf8')
    })
  })
  expect(runs[0]).toEqual(runs[1])
})

test('the national sample is a forest of the size asked for', () => {
  gridscope('generate', 'national', '--size', '20000', '--out', `${folder}/national`)
  expect(gridscope('info', `${folder}/national`, '--json').json()).toMatchObject({
    nodes: 20_000,
    located: 20_000,
    loops: 0,
    synthetic: true,
  })
})

test('a line to an unknown node is a warning that names it', () => {
  expect(gridscope('info', `${folder}/nodes.csv`, path)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Warning: .*“c”/),
  })
})

test('a name cannot steer the terminal', () => {
  expect(gridscope('centrality', `${folder}/escape.csv`).stdout).not.toContain('\u001b')
})

test.each([
  [['info', `${folder}/empty.csv`], /empty\.csv: The file is empty/],
  [['info', `${folder}/missing.csv`], /missing\.csv: There is no such file/],
  [['info', `${folder}/one-end.csv`], /one-end\.csv.*(column|neither)/],
  [['attack', `${folder}/nodes.csv`], /no line/],
  [['hotspots', path], /no places/],
  [['attack', path, '--runs', 'many'], /--runs.*“many”.*number/],
  [['attack', path, '--strategy', 'worst'], /Choose from random, degree/],
  [['attack', path, '--stop-at', '90'], /at most 1/],
  [['attack', path, '--out', `${folder}/x.csv`, '--table', 'other'], /Choose from curves/],
  [['attack', path, '--out', `${folder}/no/folder.csv`], /folder does not exist/],
  [['attack', path, '--cluster', 'somewhere'], /not a Spark master/],
  [['generate', 'transmission', '--size', '5', '--out', folder], /--size from 30/],
  [['atack', path], /Did you mean attack/],
])('bad input exits with 2 and says what to do (%#)', (args, message) => {
  const { status, stderr } = gridscope(...args)
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) })
  expect(stderr).not.toMatch(/\n\s+at /)
})

test('the help of every command has an example of it', () => {
  const commands = gridscope('--help')
    .stdout.split('Commands:')[1]
    .match(/(?<=^ {2})(?!help)\w+/gm)!
  expect(commands).toEqual(expect.arrayContaining(['attack', 'export', 'generate', 'report', 'serve']))
  for (const name of commands)
    expect(gridscope(name, '--help').stdout).toMatch(new RegExp(`Examples?:\\n +gridscope ${name}\\b`))
})

test.each(['attack', 'hotspots', 'spatial', 'sparsify', 'spectrum'])(
  '%s says that a grid has no lines',
  (study) => {
    const { status, stderr } = gridscope(study, scratch({ 'nodes.csv': 'id,lon,lat\nA,10,50\nB,11,51\n' }))
    expect([status, stderr]).toEqual([2, expect.stringMatching(/has no line.*Add its line table/)])
  },
)

test('every command is listed, and every parameter has a label and help', async () => {
  const { stdout } = gridscope('--help')
  for (const study of await allStudies()) {
    expect(stdout).toMatch(new RegExp(`^  ${study.name} `, 'm'))
    for (const { key, label, help } of fieldsOf(study.parameters))
      expect(label && help, `${study.name} ${key}`).toBeTruthy()
  }
})
