import * as z from 'zod'
import { keyed } from '../schema'

export const REMOVED_FOR_FIELD = keyed(
  'The removals needed, by level of loss, such as `0.6`; null if it is never reached.',
  z.number().nullable(),
)
