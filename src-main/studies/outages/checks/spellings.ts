import { total } from '../../../engine/arrays'
import { groupBy } from '../../../engine/group-by'
import { plainWords } from '../../../formats/table/column-names'
import { counted, listed } from '../../../results/sentences/phrases'
import { quoted } from '../sentences/names'
import { seriousIf, type Check } from './check'

/** Finds the names that differ only in case, accents or punctuation. */
export const spellings =
  (key: 'causes' | 'feeders' | 'regions', noun: string): Check =>
  (analysis) => {
    const breakdown = analysis[key]
    if (!breakdown) return undefined
    const { groups, ranking, tallies, share } = breakdown
    const byWords = groupBy(ranking, (group) => plainWords(groups.names[group]))
    const alike = [...byWords.values()].filter(({ length }) => length > 1)
    if (alike.length === 0) return undefined
    const all = alike.flat()
    const example = alike[0].slice(0, 2).map((group) => quoted(groups.names[group]))
    return {
      check: `${noun}-spellings`,
      count: total(all.map((group) => tallies.interruptions[group])),
      sentence: `${counted(alike.length, `${noun} is`, `${noun}s are`)} spelt in several ways, which are counted apart, such as ${listed(example)}. Merging similar ids, when the log is read, makes them one.`,
      caveat: seriousIf(
        total(all.map((group) => share[group])),
        () => `Some ${noun}s are spelt in several ways, which may change their order.`,
      ),
      namesRows: true,
    }
  }
