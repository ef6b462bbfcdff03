import * as z from 'zod'

const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([kmg])i?b?)?$/i

export const mstParameters = z.object({
  method: z
    .enum(['kruskal', 'prim', 'edge-partition', 'vertex-partition', 'parallel-prim'])
    .default('kruskal')
    .meta({
      label: 'Method',
      help: 'All give the same forest. The last three work in parts, and leave the lines in their files.',
    }),
  weight: z.string().optional().meta({
    label: 'Weight',
    help: '“weight” or another column, “reactance”, “distance” or “hops”. By default the weight column, else |x|, else the distance.',
  }),
  keep: z.enum(['lightest', 'heaviest']).default('lightest').meta({
    label: 'Keep the',
    help: 'The lightest lines where a weight is a cost or a length; the heaviest where it is a strength.',
  }),
  memory: z.string().regex(SIZE, 'Give a size such as 256MB or 2GB.').default('1GB').meta({
    label: 'Memory',
    help: 'What the methods that work in parts may use for edges, such as 256MB.',
    advanced: true,
  }),
})

export type MstChoices = z.output<typeof mstParameters>

/** A size without a unit is in megabytes. */
export function memoryBytes(size: string): number {
  const [, number, unit = 'm'] = SIZE.exec(size.toLowerCase()) ?? []
  return Number(number) * 1024 ** ' kmg'.indexOf(unit)
}
