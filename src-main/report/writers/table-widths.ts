import { total } from '../../engine/arrays'
import type { TextTable } from '../model'

/** In points. */
const LETTER_WIDTH = 4.9
const CELL_PADDING = 8
const MOST_WIDENING = 36

/**
 * Each column's width in points, without its padding. Columns are as wide as their contents ask. Spare room is shared
 * among all of them, and a shortfall among the wide columns of text.
 */
export function columnWidths({ header, numeric, rows }: TextTable, width: number): number[] {
  const room = width - CELL_PADDING * header.length
  const wanted = header.map((title, i) => {
    // A header is bold, and may wrap between its words.
    const headerWords = title.split(' ').map((word) => 1.1 * word.length)
    return LETTER_WIDTH * Math.max(4, ...headerWords, ...rows.map((row) => row[i].length))
  })
  const allWanted = total(wanted)
  if (allWanted <= room)
    return wanted.map((each) => each + Math.min(MOST_WIDENING, (room - allWanted) / header.length))
  const isFixed = (each: number, i: number): boolean => numeric[i] || each < room / header.length
  const fixed = total(wanted.filter(isFixed))
  return wanted.map((each, i) => (isFixed(each, i) ? each : (each * (room - fixed)) / (allWanted - fixed)))
}
