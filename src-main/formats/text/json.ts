import { InputError } from '../../errors'

export type JsonObject = Record<string, unknown>

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Python writes NaN and Infinity, which JSON does not have. Strings are matched so that they are passed over. */
const PYTHON_NUMBERS = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|Infinity/gs
const AS_JSON: Record<string, string | undefined> = { NaN: 'null', Infinity: '1e999' }

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    try {
      return JSON.parse(
        text.replace(PYTHON_NUMBERS, (token) => (token[0] === '"' ? token : (AS_JSON[token] as string))),
      )
    } catch {
      throw new InputError('The JSON is damaged or cut short.', 'Export it again.', { file })
    }
  }
}

/** A number, which JSON may also hold as a string; NaN for anything else. */
export function numberIn(value: unknown): number {
  if (typeof value === 'number') return value
  return typeof value === 'string' ? Number(value || NaN) : NaN
}
