import { createReadStream } from 'node:fs'
import { rm } from 'node:fs/promises'
import { basename } from 'node:path'
import { Readable } from 'node:stream'
import type { Context } from 'hono'
import * as z from 'zod'
import { InputError } from '../../errors'
import { readOptions, type ReadOptions } from '../../formats/import/read-options'
import { packChunks } from '../../grid/columns/pack'
import type { Grid } from '../../grid/grid'
import type { MapElement } from '../../results/map/spatial-index'
import { parseParameters, type Values } from '../../studies/parameters'
import type { FileStore } from '../files/file-store'

const BINARY = { 'Content-Type': 'application/octet-stream' }

/** Plain data with its typed arrays as binary columns. */
export const packed = (value: unknown): Response =>
  new Response(Buffer.concat(packChunks(value ?? null)), { headers: BINARY })

/** A file that we wrote for this reply; it is removed once sent. */
export function downloadReply(path: string, more: Record<string, string> = {}): Response {
  const stream = createReadStream(path).on('close', () => void rm(path, { force: true }))
  const headers = {
    ...BINARY,
    ...more,
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(basename(path))}`,
  }
  return new Response(Readable.toWeb(stream) as ReadableStream, { headers })
}

export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data
  throw new InputError('The request is not understood:', z.prettifyError(parsed.error))
}

export async function bodyOf<Shape extends z.ZodRawShape>(
  context: Context,
  shape: Shape,
): Promise<z.output<z.ZodObject<Shape>>> {
  return checked(z.object(shape), await context.req.json().catch(() => undefined))
}

export const values = z.record(z.string(), z.json()).default({})

export const element = { kind: z.enum(['node', 'line']), index: z.coerce.number().int().min(0) }

export function existingIn(grid: Grid, { kind, index }: MapElement): MapElement {
  if (index < grid[`${kind}s`].count) return { kind, index }
  throw new InputError(`The grid has no such ${kind}.`, '')
}

/** A name that the user gives to a scenario or a run. */
export const title = z.string().trim().max(80)

/** How to read a grid. A `.prj` file must be one that the user chose, like any other. */
export function readOptionsIn(given: Values, files: FileStore): ReadOptions {
  const options = parseParameters(readOptions, given)
  return options.crs && /\.prj$/i.test(options.crs) ? { ...options, crs: files.pathOf(options.crs) } : options
}
