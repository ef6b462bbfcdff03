// What the words of a header say about a column of an outage log, in English, Portuguese, Spanish, French and German.
import { headerWords } from '../table/column-names'
import type { Side } from './log-roles'

/** Matches any of these words, each of which may be a pattern, in a header's `wording`. */
const anyOf = (list: string): RegExp =>
  new RegExp(`\\b(${list.replaceAll(' ', '|').replaceAll('_', ' ')})\\b`)

/** A header's words with a space between them. Those that are often written as one, as in STARTTIME, are parted. */
export const wording = (title: string): string =>
  headerWords(title)
    .join(' ')
    .replace(/(?<!up)date(?!d)|time(?!d)|outage(?!s)|customers?|minutes|duration/g, ' $& ')
    .replace(/ +/g, ' ')
    .trim()

export const WORDS = {
  time: anyOf('date time stamp dt ts dat data fecha hora heure datum \\w*zeit\\w* day dia jour tag when'),
  outage: anyOf(
    'outages? faults? interrup\\w+ incidents? trip\\w* restor\\w* shutoffs? blackouts? (de_?)?energi[sz]\\w+ off coupures? ' +
      'pannes? cortes? apagon\\w* fallas? falhas? \\w*storung\\w* \\w*ausfall\\w* \\w*unterbrechung\\w*',
  ),
  /** A forecast, a step of the repair, a record's own history, or a day in the life of an asset. */
  otherTime: anyOf(
    'est estim\\w* et[ar] ert etor expect\\w* plan\\w* sched\\w* forecast\\w* project\\w* target previs\\w* prevue? ' +
      'voraussichtl\\w* geplant\\w* crew dispatch\\w* arriv\\w* updat\\w* modif\\w* edit\\w* export\\w* snapshot geracao ' +
      '\\w*commission\\w* install\\w* built retire\\w* valid\\w* inspect\\w* next last(?!_(cust|rest))',
  ),
  identifier: anyOf('id ide code cod codigo key'),
  duration: anyOf('duration dur duracao duracion duree durata \\w*dauer elapsed down_time'),
  durationUnit: anyOf('mins? minut(es|os|en) hours hrs horas heures stunden seconds secs days'),
  otherDuration: anyOf('mttr repair switch\\w* response travel avg average mean saidi caidi per'),
  customers: anyOf(
    'customers? \\w{0,3}custs? cust(aff|out)\\w* consum(ers?|idor\\w*) client(e?s|i) \\w*kunden usuarios abonnes ' +
      'accounts meters premises households homes ucs? ci',
  ),
  customerTime: anyOf('cmi cml chi (cust|kunden)(min|h)\\w*'),
  affected: anyOf('aff\\w* afe[ct]\\w* impact\\w* interr\\w* out off without lost betroffen\\w* coupes'),
  whole: anyOf('total all max peak'),
  /** All the customers of a feeder or an area, whether they lost power or not. */
  served: anyOf('served base connected system conjunto atendid\\w+ feeder circuit area'),
  someCustomers: anyOf('residential commercial industrial medical critical priority other restored'),
  noCount: anyOf('percent pct share type class name number(?!_of)(?<=customer_number) calls?'),
  cause: anyOf('causes? causas? reason motivo motif \\w*ursache \\w*grund fato_gerador'),
  feeder: anyOf('feeder\\w* fdr circuit\\w* ckt alimentador depart abgang'),
  substation: anyOf('substation\\w* substn station subesta\\w+ umspannwerk poste_source ^sub$'),
  region: anyOf('region\\w* regiao'),
  district: anyOf(
    'district distrito division county area zone zona bezirk \\w*gebiet \\w*kreis departement conjunto',
  ),
  town: anyOf('municip\\w+ city town suburb locality cidade ciudad comm?un[ae] ville gemeinde stadt ort'),
  state: anyOf('province provincia'),
  detail: anyOf('sub secondary detail\\w* comments? notes? type kv voltage length count'),
  lon: anyOf('lon lng longitud\\w*'),
  lat: anyOf('lat latitud\\w*'),
}

/** The words that leave no doubt come first. */
const SIDE_WORDS: [Side, RegExp][] = [
  [
    'start',
    anyOf(
      '\\w*start(s|ed)? \\w*beg[ia]nn?(ing)? inici\\w+ ini debut \\w*anfang inizio comienzo de_?energi[sz]\\w+',
    ),
  ],
  [
    'end',
    anyOf(
      '(out)?end(s|ed)? \\w*(ungs|fall)ende ende \\w*restor\\w* finish\\w* fi[mn] final fine termino ' +
        '(re_?)?energi[sz]\\w+ r[ea]e?s?tab[el]\\w+ reposicion wieder\\w+',
    ),
  ],
  [
    'end',
    anyOf('gone clear\\w* resol\\w+ closed? back stop\\w* until return\\w* repaired fixed complet\\w+'),
  ],
  ['start', anyOf('off out occur\\w* interrup\\w+ trip\\w* fail\\w* from since von desde')],
  ['start', anyOf('report\\w* open\\w* creat\\w+ detect\\w+')],
  ['end', anyOf('(?<!(outage|fault|ed)_)on in(?!_(utc|gmt|local)) to bis hasta ate')],
]

/** Which end of an outage a header's wording names. The lower the `doubt`, the plainer it says so. */
export function sideNamed(text: string): { side?: Side; doubt: number } {
  const doubt = SIDE_WORDS.findIndex(([, pattern]) => pattern.test(text))
  return doubt < 0 ? { doubt: SIDE_WORDS.length } : { side: SIDE_WORDS[doubt][0], doubt }
}

/** Whether a cell could be the header of one of a log's main columns. */
export function isLogHeader(cell: string): boolean {
  if (cell.length > 60 || /[,;|\t]/.test(cell)) return false
  const text = wording(cell)
  const { time, duration, customers, cause } = WORDS
  return sideNamed(text).doubt < 2 || [time, duration, customers, cause].some((pattern) => pattern.test(text))
}
