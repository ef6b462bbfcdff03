/** A place in an input file. Rows are lines of the file, header included. */
export interface Location {
  file?: string
  row?: number
}

/** Something the user can put right: bad input or usage. Every other error is a fault of ours. */
export class InputError extends Error {
  override name = 'InputError'

  /** `cause` and `remedy` are sentences: "The weight “abc” is not a number." "Correct the cell." */
  constructor(cause: string, remedy: string, where: Location = {}) {
    super(`${locationPrefix(where)}${cause} ${remedy}`.trim())
  }
}

/** The cluster cannot be used. The same work can still run on this machine. */
export class ClusterError extends InputError {
  override name = 'ClusterError'
}

export class Cancelled extends Error {
  override name = 'Cancelled'

  constructor() {
    super('Cancelled.')
  }
}

export function locationPrefix({ file, row }: Location): string {
  const parts = [file, row === undefined ? undefined : `row ${row}`].filter(Boolean)
  return parts.length ? `${parts.join(', ')}: ` : ''
}

/** An error as plain data, since its class does not survive a trip between threads or processes. */
export interface Failure {
  kind: 'input' | 'cluster' | 'cancelled' | 'fault'
  message: string
}

export function toFailure(error: unknown): Failure {
  const message = error instanceof Error ? error.message : String(error)
  if (error instanceof ClusterError) return { kind: 'cluster', message }
  if (error instanceof InputError) return { kind: 'input', message }
  return { kind: error instanceof Cancelled ? 'cancelled' : 'fault', message }
}

export function fromFailure({ kind, message }: Failure): Error {
  if (kind === 'cancelled') return new Cancelled()
  if (kind === 'cluster') return new ClusterError(message, '')
  return kind === 'input' ? new InputError(message, '') : new Error(message)
}
