import { readOptions } from '../formats/import/read-options'
import { withLabels, type Message } from '../messages'
import { fieldsOf } from './parameters'
import type { Study } from './study'

/** For the window and the report, which know an option by its label. */
export const withoutFlags = (message: Message, study?: Study): string =>
  withLabels(message, [...(study ? fieldsOf(study.parameters) : []), ...fieldsOf(readOptions)])
