import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readPlainRows } from '../../src-main/formats/csv/plain-rows'
import { RowScanner } from '../../src-main/formats/csv/row-scanner'
import { ColumnBuilder } from '../../src-main/formats/table/columns'
import { SEEDED } from '../support/graphs'

/** Reads `id;number` rows with decimal commas, as far as they are plain. */
function quickly(text: string, room = 20_000) {
  const builders = [new ColumnBuilder('id', 'comma'), new ColumnBuilder('number', 'comma')]
  for (const builder of builders) builder.reserve(room)
  const scanner = new RowScanner(Buffer.from(text), 59)
  const count = readPlainRows(scanner, builders, new Int32Array(room), 0)
  const rows = Array.from({ length: count }, (_, row) => [builders[0].keys[row], builders[1].values[row]])
  return { rows, rest: text.slice(scanner.at) }
}

test('plain numbers of up to 15 digits are read to the last bit, and longer ones are left to the scanner', () => {
  fc.assert(
    fc.property(
      fc.nat(2 ** 24 - 1),
      fc.stringMatching(/^-?\d{1,17}(,\d{0,17})?$/),
      fc.constantFrom('\n', '\r\n'),
      (id, number, end) => {
        const { rows } = quickly(`${id};${number}${end}`)
        const fits = number.replace(/\D/g, '').length <= 15
        expect(rows).toEqual(fits ? [[id, Number(number.replace(',', '.'))]] : [])
      },
    ),
    { ...SEEDED, numRuns: 1000 },
  )
})

test.each([
  '007;1',
  '-7;1',
  '16777216;1',
  '7,0;1',
  ';1',
  '7;',
  '7;-',
  '7;,',
  '7;1.5',
  '7;1,2,3',
  '7;1e3',
  '7;1;2',
  '7',
  '7;1é',
  '7;1\r8;2',
])('the row %j is left to the scanner', (row) =>
  expect(quickly(`1;2\n${row}\n3;4\n`)).toEqual({ rows: [[1, 2]], rest: `${row}\n3;4\n` }),
)

test('rows run on from block to block, and stop where the room or the last whole line ends', () => {
  const rows = Array.from({ length: 19_000 }, (_, row) => [row < 9000 ? 1 : row, row % 7])
  const text = rows.map((row) => row.join(';')).join('\n')
  expect(quickly(text)).toEqual({ rows: rows.slice(0, -1), rest: '18999;1' })
  expect(quickly(text, 10_000).rows).toEqual(rows.slice(0, 10_000))
})
