import { expect, test } from 'vitest'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { openTable, readNodeList } from '../../src-main/formats/side-tables/read-table'
import { scratch } from '../support/cli'

const folder = scratch({
  'lines.csv': 'from,to\nbus 1,bus 2\nbus 2,1\n',
  'nodes.csv': 'node\nbus 2\nbus 1\n',
  'outages.csv': 'outage\nbranch 3\nbus 4\n',
  'titled.txt': 'Line\nfrom to\na b\nb c\n',
})

test('a list under one known name keeps the spaces in its cells', async () => {
  const { header, sample } = await openTable(`${folder}/outages.csv`, ['outage', 'branch', 'bus'])
  expect([header, sample.map(({ cells }) => cells)]).toEqual([['outage'], [['branch 3'], ['bus 4']]])
  const grid = await readGrid([`${folder}/lines.csv`])
  expect([...(await readNodeList(`${folder}/nodes.csv`, grid))]).toEqual([1, 0])
})

test('a table that is parted by spaces may still have a title of one word', async () => {
  const { header } = await openTable(`${folder}/titled.txt`, ['line', 'from', 'to'])
  expect(header).toEqual(['from', 'to'])
})
