import type { TextTable } from '../model'

/** In points, less 8 of padding. Columns as wide as their contents ask, with what is left over or lacking shared among the text columns. */
export function columnWidths({ header, numeric, rows }: TextTable, width: number): number[] {
  const [letter, room] = [4.9, width - 8 * header.length]
  const wanted = header.map(
    (title, i) =>
      letter *
      Math.max(4, ...title.split(' ').map((word) => 1.1 * word.length), ...rows.map((row) => row[i].length)),
  )
  const sum = (widths: number[]): number => widths.reduce((total, each) => total + each, 0)
  if (sum(wanted) <= room)
    return wanted.map((each) => each + Math.min(36, (room - sum(wanted)) / header.length))
  const isFixed = (each: number, i: number): boolean => numeric[i] || each < room / header.length
  const fixed = sum(wanted.filter(isFixed))
  return wanted.map((each, i) => (isFixed(each, i) ? each : (each * (room - fixed)) / (sum(wanted) - fixed)))
}
