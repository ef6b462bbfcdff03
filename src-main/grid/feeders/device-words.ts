// The words by which files name devices and open ends.
import { DEVICE, DEVICE_KINDS, type DeviceKind } from '../../engine/feeders/devices'
import { codesOfTexts, type TextColumn } from '../columns/text-column'

/** The code of a cell that holds none of the known words. */
export const UNKNOWN_WORD = 255

const DEVICE_WORDS: Record<DeviceKind, RegExp> = {
  none: /^(|none|no|nil|null|nan|na|0|false|nodevice|solid|kein|keine|keiner|aucun)$/,
  switch:
    /^((manual|remote|automatic|auto|motori[sz]ed|tie|disconnect|isolating|sectionali[sz]ing|airbreak)?switch|sw|disconnect(or|er)?|disc|ds|isolator|sectionali[sz]er|load(break|breaker)?(switch)|loadbreak|lbs|ls|abs|rcs|link|jumper|(last)?trenn(er|schalter)|lastschalter|sectionneur|seccionador)$/,
  fuse: /^((dropout|expulsion)?fuse|(fused?)?cutout|fco|fuseswitch|switchfuse|sicherung|fusible)$/,
  breaker: /^((circuit|feeder)?breaker|[vo]?cb|bkr|brk|leistungsschalter|disjoncteur)$/,
  recloser: /^((auto|automatic|automaticcircuit)?reclos[eo]r|autoreclose|acr|rec|reconectador)$/,
}

/** A bit for each end. A line that is out of service and open at `none` is no tie. */
export const OPEN_AT_WORDS = ['none', 'from', 'to', 'both'] as const

export const OPEN_AT = { none: 0, from: 1, to: 2, both: 3, unsaid: 4 } as const

const OPEN_END_WORDS: Record<keyof typeof OPEN_AT, RegExp> = {
  none: /^(none|neither)$/,
  from: /^(from|start|source|sending)(end|bus|node|side)?$/,
  to: /^(to|end|target|receiving)(end|bus|node|side)?$/,
  both: /^both(ends|sides)?$/,
  unsaid: /^(|na|nan|null)$/,
}

function meaningOf<Key extends string>(text: string, words: Record<Key, RegExp>): Key | undefined {
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
  return (Object.keys(words) as Key[]).find((key) => words[key].test(plain))
}

export const deviceNamed = (text: string): DeviceKind | undefined => meaningOf(text, DEVICE_WORDS)

const codesIn = <Key extends string>(
  cells: TextColumn,
  words: Record<Key, RegExp>,
  codes: Record<Key, number>,
): Uint8Array =>
  codesOfTexts(cells, (text) => {
    const meaning = meaningOf(text, words)
    return meaning ? codes[meaning] : UNKNOWN_WORD
  })

/** Each cell's `DEVICE`. */
export const devicesIn = (cells: TextColumn): Uint8Array => codesIn(cells, DEVICE_WORDS, DEVICE)

/** Each cell's `OPEN_AT`. */
export const openEndsIn = (cells: TextColumn): Uint8Array => codesIn(cells, OPEN_END_WORDS, OPEN_AT)

export const isDevice = (code: number): boolean => code !== DEVICE.none && code < DEVICE_KINDS.length

/** Whether these columns of codes name kinds of device. Ones with mostly other words, such as `CB-12`, mean something else. */
export function holdsDevices(columns: (Uint8Array | undefined)[]): boolean {
  let devices = 0
  let unknown = 0
  for (const codes of columns)
    for (let row = 0; codes && row < codes.length; row++) {
      if (codes[row] === UNKNOWN_WORD) unknown++
      else if (isDevice(codes[row])) devices++
    }
  return devices > 0 && devices >= unknown
}

/** Of two devices in series, the one that protects better. */
export const strongerDevice = (one: DeviceKind, other: DeviceKind): DeviceKind =>
  DEVICE[one] >= DEVICE[other] ? one : other
