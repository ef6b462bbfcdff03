import { STAGES, UNCLASSIFIED, type Verdicts } from '../../engine/insulator/classifier'
import type { IdColumn } from '../../grid/columns/id-index'
import { TextBuilder } from '../../grid/columns/text-builder'
import type { Column, Table } from './table'

export const STAGE_LABELS = [...STAGES, 'unclassified']

/** Classified readings. `problems` says, in order, what is wrong with each unclassified one. */
export interface Listing extends Verdicts {
  id: IdColumn
  problems: string[]
}

function idColumn({ keys, texts }: IdColumn): Column {
  const ids = new TextBuilder()
  ids.reserve(keys.length, texts.bytes.length + 8 * keys.length)
  // A key is the id itself if that is a whole number, −1 for no id, and otherwise −2 less its row in `texts`.
  for (let row = 0; row < keys.length; row++)
    if (keys[row] >= 0) ids.addInteger(keys[row])
    else if (keys[row] < -1) ids.addRow(texts, -2 - keys[row])
    else ids.padTo(row + 1)
  return {
    key: 'id',
    title: 'Reading',
    kind: 'text',
    values: { bytes: ids.bytes, offsets: ids.offsets.subarray(0, keys.length + 1) },
    sensitive: true,
  }
}

/** Every cell but the id is one of a few labels, which is what makes millions of rows quick to write. */
export function readingTable({ id, stage, votes, far, problems }: Listing, k: number): Table {
  const shares = Array.from({ length: k + 1 }, (_, count) => (count ? String(count / k) : ''))
  const problem = new Int32Array(stage.length)
  for (let row = 0, seen = 0; seen < problems.length; row++)
    if (stage[row] === UNCLASSIFIED) problem[row] = ++seen
  return {
    id: 'readings',
    title: 'Readings',
    raw: true,
    columns: [
      idColumn(id),
      { key: 'stage', title: 'Stage', kind: 'category', values: stage, labels: STAGE_LABELS },
      { key: 'vote_share', title: 'Share of the vote', kind: 'category', values: votes, labels: shares },
      { key: 'far', title: 'Far from all samples', kind: 'category', values: far, labels: ['false', 'true'] },
      { key: 'problem', title: 'Problem', kind: 'category', values: problem, labels: ['', ...problems] },
    ],
  }
}
