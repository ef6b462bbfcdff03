import { joined, mentionsIn, option, withFlags, type Message } from './messages'

/** Where bad input lies: in a file, whose rows are its lines with the header included, or in an option. */
export interface Location {
  file?: string
  row?: number
  /** The column or record field. */
  field?: string
  /** The key of the option whose value is at fault. */
  inOption?: string
}

export type ProblemCode =
  | 'bad-row'
  | 'bad-file'
  | 'bad-option'
  | 'cannot-run'
  | 'missing-column'
  | 'unknown-id'
  | 'past-limit'
  | 'cannot-write'
  | 'cluster'

/** What is wrong with the input, as data. `cause` and `remedy` are sentences. */
export interface Problem extends Location {
  code: ProblemCode
  cause: Message
  remedy: Message
  /** The key of the option that would mend it. */
  option?: string
}

/** The sentences, after the place that they are about. */
export function located({ file, row, inOption }: Location, ...sentences: Message[]): Message {
  const place = [file, row === undefined ? undefined : `row ${row}`].filter(Boolean).join(', ')
  const spaced = sentences.filter(({ length }) => length > 0).flatMap((sentence) => [' ', sentence])
  return joined(inOption ? [option(inOption), ': '] : '', place && `${place}: `, ...spaced.slice(1))
}

export const messageOf = (problem: Problem): Message => located(problem, problem.cause, problem.remedy)

/** Something the user can put right: bad input or usage. Every other error is a fault of ours. */
export class InputError extends Error {
  override name = 'InputError'
  readonly problem: Problem

  /** Without a `code`, it follows from where the problem lies. */
  constructor(cause: Message, remedy: Message, where: Location & { code?: ProblemCode } = {}) {
    const { file, row, field, inOption } = where
    const mending = inOption ?? mentionsIn(joined(remedy, cause)).at(0)?.option
    const code = where.code ?? (row ? 'bad-row' : file ? 'bad-file' : mending ? 'bad-option' : 'cannot-run')
    const problem: Problem = { code, file, row, field, inOption, cause, remedy, option: mending }
    super(withFlags(messageOf(problem)))
    this.problem = problem
  }
}

/** The cluster cannot be used. The same work can still run on this machine. */
export class ClusterError extends InputError {
  override name = 'ClusterError'

  constructor(cause: Message, remedy: Message, where: Location = {}) {
    super(cause, remedy, { ...where, code: 'cluster' })
  }
}

export class Cancelled extends Error {
  override name = 'Cancelled'

  constructor() {
    super('Cancelled.')
  }
}

/** An error as plain data, since its class does not survive a trip between threads or processes. */
export interface Failure {
  kind: 'input' | 'cluster' | 'cancelled' | 'fault'
  /** In the command line's words. */
  message: string
  problem?: Problem
}

export function toFailure(error: unknown): Failure {
  const message = error instanceof Error ? error.message : String(error)
  if (error instanceof InputError)
    return { kind: error instanceof ClusterError ? 'cluster' : 'input', message, problem: error.problem }
  return { kind: error instanceof Cancelled ? 'cancelled' : 'fault', message }
}

export function fromFailure({ kind, message, problem }: Failure): Error {
  if (kind === 'cancelled') return new Cancelled()
  if (kind === 'fault') return new Error(message)
  const type = kind === 'cluster' ? ClusterError : InputError
  return new type(problem?.cause ?? message, problem?.remedy ?? '', problem)
}
