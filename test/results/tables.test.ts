import { expect, test } from 'vitest'
import type { Table } from '../../src-main/results/tables/table'
import { rankedRows } from '../../src-main/results/tables/table-view'

test('text sorts as people count, whatever its case', () => {
  const values = ['Bus 10', 'bus 9', 'Aachen', 'Bus 100']
  const table: Table = { id: '', title: '', columns: [{ key: 'name', title: '', kind: 'text', values }] }
  expect([...rankedRows(table, { by: 'name' })]).toEqual([2, 1, 0, 3])
  expect([...rankedRows(table, { by: 'name', descending: true })]).toEqual([3, 0, 1, 2])
})
