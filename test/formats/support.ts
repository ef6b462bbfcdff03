import { join } from 'node:path'
import { readGrid, type ReadOptions } from '../../src-main/formats/import/read-grid'
import { textAt, textCount, type TextColumn } from '../../src-main/grid/columns/text-column'
import type { Grid } from '../../src-main/grid/grid'
import { withFlags } from '../../src-main/messages'
import { scratch } from '../support/cli'

export type Files = Record<string, string | Uint8Array>

export const texts = (column?: TextColumn) =>
  column && Array.from({ length: textCount(column) }, (_, row) => textAt(column, row))

/** Reads these files, each named as an input. */
export function read(files: Files, options?: ReadOptions) {
  const folder = scratch(files)
  return readGrid(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  )
}

export function plain({ nodes, lines }: Grid) {
  const ids = texts(nodes.id)!
  return {
    ids,
    names: texts(nodes.name),
    lon: [...nodes.lon],
    lat: [...nodes.lat],
    ends: Array.from(lines.from, (from, line) => [ids[from], ids[lines.to[line]]]),
    weight: lines.weight && [...lines.weight],
    inService: [...lines.inService],
  }
}

/** With its message as the command line words it. */
export function finding(grid: Grid, check: string) {
  const found = grid.findings.find((one) => one.check === check)
  return found && { ...found, message: withFlags(found.message) }
}

/** A shapefile of polylines, with one text field. */
export function shapefile(lines: number[][][], field: string, values: Buffer[]) {
  const records = lines.map((points, index) => {
    const record = Buffer.alloc(56 + 16 * points.length)
    record.writeInt32BE(index + 1, 0)
    record.writeInt32BE((record.length - 8) / 2, 4)
    record.writeInt32LE(3, 8)
    record.writeInt32LE(1, 44)
    record.writeInt32LE(points.length, 48)
    points.flat().forEach((value, at) => record.writeDoubleLE(value, 56 + 8 * at))
    return record
  })
  const shp = Buffer.concat([Buffer.alloc(100), ...records])
  shp.writeInt32BE(9994, 0)
  shp.writeInt32BE(shp.length / 2, 24)
  shp.writeInt32LE(3, 32)
  const dbf = Buffer.concat([Buffer.alloc(64), Buffer.from([13]), Buffer.alloc(21 * values.length, ' ')])
  dbf.writeUInt32LE(values.length, 4)
  dbf.writeUInt16LE(65, 8)
  dbf.writeUInt16LE(21, 10)
  dbf.write(field, 32)
  dbf.write('C', 43)
  dbf[48] = 20
  values.forEach((value, index) => value.copy(dbf, 66 + 21 * index))
  return { shp, dbf }
}

export const TWO_BUS_CASE = `function mpc = two\nmpc.version = '2';\nmpc.baseMVA = 100;\nmpc.bus = [\n1 3 0 0 0 0 1 1 0 220 1 1.1 0.9;\n2 1 50 0 0 0 1 1 0 220 1 1.1 0.9;\n];\nmpc.gen = [\n1 0 0 99 -99 1 100 1 99 0;\n];\nmpc.branch = [\n1 2 0 0.1 0 0 0 0 0 0 1 -360 360;\n];\n`
