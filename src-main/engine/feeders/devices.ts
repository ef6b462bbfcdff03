/** In the order of their codes. A recloser protects as a breaker does. */
export const DEVICE_KINDS = ['none', 'switch', 'fuse', 'breaker', 'recloser'] as const

export type DeviceKind = (typeof DEVICE_KINDS)[number]

export const DEVICE = { none: 0, switch: 1, fuse: 2, breaker: 3, recloser: 4 } as const

/** Whether a device of this code opens by itself to clear a fault. */
export const clearsFaults = (device: number): boolean => device >= DEVICE.fuse

/** Where the file gives no time, a device takes this long to operate. */
export const ASSUMED_SWITCH_HOURS = 1

/** A device sits between one end of a line and that end's node. Line k has the ends 2k (from) and 2k + 1 (to). */
export interface Devices {
  /** By end: a `DEVICE`. */
  kind: Uint8Array
  /**
   * By end: 1 where a device stands open. Its line is then out of service, and is a tie, which switching may close. A line
   * that is out of service with no open end is never closed.
   */
  open: Uint8Array
  /** By line: the hours that it takes to operate its devices; NaN where that is not known. */
  switchHours?: Float64Array
  /** By line: the chance that its protection clears a fault, or that a tie can be used; NaN counts as 1. */
  success?: Float64Array
}

export const fromEnd = (line: number): number => 2 * line
export const toEnd = (line: number): number => 2 * line + 1
export const lineOfEnd = (end: number): number => end >> 1
export const otherEnd = (end: number): number => end ^ 1

export const nodeAtEnd = ({ from, to }: { from: Int32Array; to: Int32Array }, end: number): number =>
  end & 1 ? to[end >> 1] : from[end >> 1]

export const isTie = ({ open }: Pick<Devices, 'open'>, line: number): boolean =>
  open[fromEnd(line)] === 1 || open[toEnd(line)] === 1
