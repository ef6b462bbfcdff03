// A report goes to people who have neither the author's folders nor the program.
import { dirname } from 'node:path'
import { mentionsIn, type Message } from '../../messages'
import { withoutFlags } from '../../studies/option-labels'
import type { Study } from '../../studies/study'
import type { Subject } from '../model'

/** The message up to the clause that first mentions an option, since what follows is advice on running the program. */
export function withoutOptions(message: Message, study?: Study): string {
  const parts = [message].flat()
  const firstOption = parts.findIndex((part) => typeof part !== 'string')
  const before = parts.slice(0, firstOption).join('')
  const end = Math.max(before.lastIndexOf('. '), before.lastIndexOf('; '))
  return mentionsIn(message).length > 0 && end > 0 ? `${before.slice(0, end)}.` : withoutFlags(message, study)
}

/** True for a message such as “To count people too, give an option”, which leaves nothing for a reader. */
export const isOnlyAdvice = (message: Message): boolean =>
  mentionsIn(message).length > 0 && /^To [^.]*$/.test(String([message].flat()[0]))

const ROOTED_FOLDER = /(?<=^|[\s'",])(?:[A-Za-z]:|~|\.{1,2})?[\\/](?:[^'"\\/,\s]+[\\/])*(?=[^\s\\/])/g
const QUOTED_FOLDER = /(?<=')(?:[A-Za-z]:|~|\.{1,2})?[\\/][^']*[\\/](?=[^'\\/]+[\\/]?')/g

/** Takes the folders out of whatever names one of the subjects' files. */
export function folderRemover(subjects: Subject[]): {
  inText(text: string): string
  inCommand(command: string): string
} {
  const files = subjects.flatMap(({ grid, paths = [] }) => [
    ...paths,
    ...[grid?.nodes, grid?.lines, grid?.log].flatMap(
      (items) => items?.origin?.files.map(({ name }) => name) ?? [],
    ),
  ])
  const folders = [...new Set(files.map((file) => dirname(file)))]
    .filter((folder) => folder.length > 1)
    .sort((a, b) => b.length - a.length)
  const pattern = folders.map((folder) => folder.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')).join('|')
  const known = new RegExp(`(?<=^|[\\s'"“(,])(?:${pattern})[\\\\/](?=\\S)`, 'g')
  function inText(text: string): string {
    const withoutKnown = pattern ? text.replace(known, '') : text
    // A lone slash is no folder.
    return withoutKnown.replace(ROOTED_FOLDER, (folder) => (folder.length > 1 ? '' : folder))
  }
  return { inText, inCommand: (command) => inText(command.replace(QUOTED_FOLDER, '')) }
}
