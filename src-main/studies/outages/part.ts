import type { Answer, Figures } from '../../results/result'
import type { Table } from '../../results/tables/table'
import type { Outcome } from '../study'

/** What the lines' rates, or the clustering, add to the study's result. */
export interface OutagesPart {
  notes: string[]
  summary: Answer['summary']
  tables(): Table[]
  figures(): Figures
}

/** A part that the user asked for `leads` the result, except that the first table stays the one that files get. */
export function withPart(outcome: Outcome, part: OutagesPart | undefined, leads = false): Outcome {
  if (!part) return outcome
  const joined = <Item>(own: Item[] = [], added: Item[] = []): Item[] =>
    leads ? [...added, ...own] : [...own, ...added]
  return {
    ...outcome,
    notes: joined(outcome.notes, part.notes),
    summary: { ...outcome.summary, ...part.summary },
    async tables() {
      const [first, ...others] = await outcome.tables()
      return [first, ...joined(others, part.tables())]
    },
    async figures() {
      const own = await outcome.figures()
      const added = part.figures()
      return {
        charts: joined(own.charts, added.charts),
        layers: joined(own.layers, added.layers),
        actions: joined(own.actions, added.actions),
      }
    },
  }
}
