// Reading and checking what a request holds.
import type { Context } from 'hono'
import * as z from 'zod'
import { InputError } from '../../errors'
import { readOptions, type ReadOptions } from '../../formats/import/read-options'
import type { Grid } from '../../grid/grid'
import type { MapElement } from '../../results/map/spatial-index'
import { parseParameters, type Values } from '../../studies/parameters'
import type { FileStore } from '../files/file-store'

export function parseRequest<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data
  throw new InputError('The request is not understood:', z.prettifyError(parsed.error))
}

export async function bodyOf<Shape extends z.ZodRawShape>(
  context: Context,
  shape: Shape,
): Promise<z.output<z.ZodObject<Shape>>> {
  return parseRequest(z.object(shape), await context.req.json().catch(() => undefined))
}

/** The values of a form. */
export const valuesSchema = z.record(z.string(), z.json()).default({})

/** The fields that name a node or line. */
export const elementFields = { kind: z.enum(['node', 'line']), index: z.coerce.number().int().min(0) }

export function requireElement(grid: Grid, { kind, index }: MapElement): MapElement {
  if (index < grid[`${kind}s`].count) return { kind, index }
  throw new InputError(`The grid has no such ${kind}.`, '')
}

/** A name that the user gives to a scenario or a run. */
export const nameSchema = z.string().trim().max(80)

/** How to read a grid. A `.prj` file must be one that the user chose, like any other. */
export function readOptionsIn(given: Values, files: FileStore): ReadOptions {
  const options = parseParameters(readOptions, given)
  return options.crs && /\.prj$/i.test(options.crs) ? { ...options, crs: files.pathOf(options.crs) } : options
}
