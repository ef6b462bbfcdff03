import { toShared } from '../../engine/arrays'
import { groupBy } from '../../engine/group-by'
import type { Categories } from '../../engine/record/log'
import type { OutageLog } from '../../grid/grid'
import { plainWords } from '../table/column-names'

function merged({ codes, labels }: Categories): Categories {
  const alike = [...groupBy(labels.keys(), (code) => plainWords(labels[code]) || labels[code]).values()]
  const newCodes = new Int32Array(labels.length)
  for (const [code, members] of alike.entries()) for (const member of members) newCodes[member] = code
  return {
    codes: toShared(codes.map((code) => (code < 0 ? -1 : newCodes[code]))),
    labels: alike.map(([first]) => labels[first]),
  }
}

/** Names that differ only in case, accents or punctuation become one, under the spelling that comes first. */
export function withMergedNames(log: OutageLog): OutageLog {
  const keys = ['cause', 'substation', 'feeder', 'region'] as const
  return { ...log, ...Object.fromEntries(keys.map((key) => [key, log[key] && merged(log[key])])) }
}
