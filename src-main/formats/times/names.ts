// The words that a date or a time may hold, in lower case and without accents.
import { words } from '../table/column-names'

/** In English, French, German, Spanish, Portuguese, Italian and Dutch. */
const MONTH_NAMES = [
  'january janvier januar janner enero janeiro gennaio januari',
  'february fevrier februar febrero fevereiro febbraio februari',
  'march mars marz maerz mrz marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maio maggio mei',
  'june juin juni junio junho giugno',
  'july juillet juli julio julho luglio',
  'august aout agosto augustus',
  'september septembre septiembre setiembre setembro settembre',
  'october octobre oktober octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december decembre dezember diciembre dezembro dicembre',
].map(words)

/** From 1 to 12, for a month's name or its first three letters or more. Undefined unless just one month fits. */
export function monthNamed(word: string): number | undefined {
  const fitting = MONTH_NAMES.filter((names) => names.some((name) => name.startsWith(word)))
  return word.length >= 3 && fitting.length === 1 ? MONTH_NAMES.indexOf(fitting[0]) + 1 : undefined
}

const WEEKDAYS = words(
  'monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi dimanche ' +
    'montag dienstag mittwoch donnerstag freitag samstag sonntag lunes martes miercoles jueves viernes sabado domingo ' +
    'segunda-feira terca-feira quarta-feira quinta-feira sexta-feira lunedi martedi mercoledi giovedi venerdi sabato ' +
    'domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag',
)

export const isWeekday = (word: string): boolean => WEEKDAYS.some((name) => name.startsWith(word))

/** Hours ahead of UTC. */
// prettier-ignore
const ZONES = new Map(Object.entries({
  z: 0, utc: 0, gmt: 0, ut: 0, wet: 0, west: 1, cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3, sast: 2, msk: 3,
  hkt: 8, sgt: 8, jst: 9, kst: 9, awst: 8, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13, brt: -3,
  nst: -3.5, ndt: -2.5, adt: -3, est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, akst: -9, akdt: -8, hst: -10,
}))

/** These name several zones. The hours are those of the one that has summer time, and so has an hour to tell apart. */
const SHARED_ZONES = new Map(Object.entries({ cst: -6, ast: -4, bst: 1, ist: 2 }))

/** What an abbreviation such as `pdt` says of the minutes ahead of UTC. Undefined if the word is no zone. */
export function zoneNamed(word: string): { offset: number; isCertain: boolean } | undefined {
  const hours = ZONES.get(word)
  if (hours !== undefined) return { offset: 60 * hours, isCertain: true }
  return /.t$/.test(word) ? { offset: 60 * (SHARED_ZONES.get(word) ?? 0), isCertain: false } : undefined
}
