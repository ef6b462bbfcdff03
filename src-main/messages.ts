// Sentences that mention options. Each host has its own name for an option: a flag, or a field's label.

export interface OptionMention {
  /** The parameter's key, such as `maxKm`. */
  option: string
  /** What to set it to. */
  value?: string
  /** The sentence's own words for it, to which the command line adds the flag. */
  called?: string
}

export type Message = string | (string | OptionMention)[]

export const option = (key: string, value?: string): OptionMention => ({ option: key, value })

/** "a budget (--budget)" on the command line, and "a budget" elsewhere. */
export const optionCalled = (called: string, key: string): OptionMention => ({ option: key, called })

export function joinMessages(...parts: (Message | OptionMention)[]): Message {
  const flat = parts.flat()
  return flat.every((part) => typeof part === 'string') ? flat.join('') : flat
}

/** A template for sentences with options: phrase`Name their system with ${option('crs')}.` */
export function phrase(texts: TemplateStringsArray, ...parts: (Message | OptionMention | number)[]): Message {
  const inserted = parts.map((part) => (typeof part === 'number' ? String(part) : part))
  return joinMessages(...texts.flatMap((text, i) => [text, inserted[i] ?? '']))
}

export const mentionsIn = (message: Message): OptionMention[] =>
  [message].flat().filter((part) => typeof part !== 'string')

export const mapText = (message: Message, change: (text: string) => string): Message =>
  typeof message === 'string'
    ? change(message)
    : message.map((part) => (typeof part === 'string' ? change(part) : part))

/** The message as text, with each option as `word` names it. */
const textOf = (message: Message, word: (mention: OptionMention) => string): string =>
  [message]
    .flat()
    .map((part) => (typeof part === 'string' ? part : word(part)))
    .join('')

export const flagOf = (key: string): string =>
  `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

/** The message as the command line and scripts give it, with flags for the options. */
export const withFlags = (message: Message): string =>
  textOf(message, ({ option, value, called }) =>
    called ? `${called} (${flagOf(option)})` : [flagOf(option), value].filter(Boolean).join(' '),
  )

/**
 * The message as the window and the report give it, with labels. A list's value is left out, since it is in a
 * flag's syntax.
 */
export const withLabels = (
  message: Message,
  fields: readonly { key: string; label: string; list?: boolean }[],
): string =>
  textOf(message, ({ option, value, called }) => {
    const field = fields.find(({ key }) => key === option)
    const label = field?.label ?? flagOf(option).slice(2).replaceAll('-', ' ')
    return called ?? `“${value && !field?.list ? `${label}: ${value}` : label}”`
  })
