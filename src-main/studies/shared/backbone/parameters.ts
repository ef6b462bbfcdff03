import * as z from 'zod'

export const strengthParameter = z.string().optional().meta({
  label: 'Strength of a line',
  help: '“weight” or another column; “reactance” or “distance” for their inverses; “hops” for 1 a line. By default the weight column, else 1/|x|, else 1.',
  advanced: true,
})
