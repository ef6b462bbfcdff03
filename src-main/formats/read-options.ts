import * as z from 'zod'

/** How to read a grid, where its files do not say. Each is a flag of every command. */
export const readOptions = z.object({})
