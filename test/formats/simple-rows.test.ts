import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RowScanner } from '../../src-main/formats/csv/row-scanner'
import { readSimpleRows } from '../../src-main/formats/csv/simple-rows'
import { ColumnBuilder } from '../../src-main/formats/table/columns'
import type { TextColumn } from '../../src-main/grid/columns/text-column'
import { SEEDED } from '../support/graphs'
import { texts } from './support'

const HEADER = ['name', 'size']

/** The rows that the kernel takes, each as its two texts and the second as a number. */
function quickly(text: string, room = 50_000) {
  const targets = (['text', 'text', 'number'] as const).map((kind, at) => ({
    column: Math.min(at, 1),
    builder: new ColumnBuilder(kind, 'comma'),
  }))
  for (const { builder } of targets) builder.reserve(room)
  const scanner = new RowScanner(Buffer.from(text), 59)
  const count = readSimpleRows(scanner, HEADER, targets, new Int32Array(room), 0)
  const [names, sizes] = [0, 1].map((at) => texts(targets[at].builder.finish(count) as TextColumn)!)
  return {
    rows: names.map((name, row) => [name, sizes[row], targets[2].builder.values[row]]),
    at: scanner.at,
  }
}

test('each row that the kernel takes is as the scanner reads it', () => {
  const piece = fc.constantFrom(...'a7-,é à"\'=\t\u00a0;\r\n', '12', '""', 'a long run of letters')
  const bare = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''))
  const cell = fc.oneof(
    bare,
    bare.map((text) => `"${text}"`),
    fc.stringMatching(/^-?\d{1,17}(,\d{0,17})?$/),
  )
  const line = fc.tuple(cell, cell, fc.constantFrom('\n', '\r\n')).map(([a, b, end]) => `${a};${b}${end}`)
  let taken = 0
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
      const { rows, at } = quickly(lines.join(''), 20)
      const scanner = new RowScanner(Buffer.from(lines.join('')), 59)
      for (const row of rows) {
        scanner.next()
        const number = new ColumnBuilder('number', 'comma')
        number.reserve(1)
        scanner.select(1)
        number.set(0, scanner.cell, scanner.start, scanner.end)
        expect([scanner.cellCount, scanner.broken]).toEqual([2, undefined])
        expect(row).toEqual([scanner.text(0), scanner.text(1), number.values[0]])
      }
      expect([at, scanner.lines]).toEqual([scanner.at, rows.length])
      taken += rows.length
    }),
    { ...SEEDED, numRuns: 3000 },
  )
  expect(taken).toBeGreaterThan(500)
})

test.each(['# note;', '% note;', ';', 'name;size', 'a', 'a;1;2', 'a;1'.repeat(20_000)])(
  'a comment, an empty row, the header or a row of another width is left to the scanner (%#)',
  (line) => expect(quickly(`x;1\n${line}\ny;2\n`).rows).toEqual([['x', '1', 1]]),
)

test('rows run on across blocks, and stop where the room ends', () => {
  const text = Array.from({ length: 30_000 }, (_, row) => `;${row % 10}\n`).join('')
  expect(quickly(text).rows.map((row) => row[2])).toEqual(
    Array.from({ length: 30_000 }, (_, row) => row % 10),
  )
  expect(quickly(text, 12_345).rows).toHaveLength(12_345)
})
