import { joinMessages, mentionsIn, option, withFlags, type Message } from './messages'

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
  /** The key of the option that would put it right. */
  option?: string
}

/** The sentences, after the place that they are about. */
export function withLocation({ file, row, inOption }: Location, ...sentences: Message[]): Message {
  const place = [file, row === undefined ? undefined : `row ${row}`].filter(Boolean).join(', ')
  const spaced = sentences.filter(({ length }) => length > 0).flatMap((sentence) => [' ', sentence])
  return joinMessages(inOption ? [option(inOption), ': '] : '', place && `${place}: `, ...spaced.slice(1))
}

export const messageOf = (problem: Problem): Message => withLocation(problem, problem.cause, problem.remedy)

/** The code that follows from where a problem lies, and from whether an option would put it right. */
function defaultCode({ file, row }: Location, optionKey?: string): ProblemCode {
  if (row) return 'bad-row'
  if (file) return 'bad-file'
  return optionKey ? 'bad-option' : 'cannot-run'
}

/** Something the user can put right: bad input or usage. Every other error is a fault of ours. */
export class InputError extends Error {
  override name = 'InputError'
  readonly problem: Problem

  constructor(cause: Message, remedy: Message, where: Location & { code?: ProblemCode } = {}) {
    const { file, row, field, inOption } = where
    const optionKey = inOption ?? mentionsIn(joinMessages(remedy, cause)).at(0)?.option
    const code = where.code ?? defaultCode(where, optionKey)
    const problem: Problem = { code, file, row, field, inOption, cause, remedy, option: optionKey }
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
