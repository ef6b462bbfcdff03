import { InputError } from '../../errors'
import { readBytes } from '../bytes/source'
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../import/read-context'
import { headOf } from '../text/encoding'

/** The old workbook format is not read. But many programs give its extension to an xlsx workbook, or to plain text. */
export default async function readXls(file: InputFile, context: ReadContext): Promise<Content> {
  const { source } = file
  const start = readBytes(source, 0, 4).toString('hex')
  if (start.startsWith('504b')) return (await import('./read-xlsx')).default(file, context)
  const isMarkup = /^\W{0,20}(<[?!a-z]|MIME-Version)/i.test(headOf(source))
  const isBinary = /^(d0cf11e0|090[0248]..00)/.test(start)
  if (!isMarkup && !isBinary) return (await import('../csv/csv')).default(file, context)
  throw new InputError(
    isMarkup
      ? 'This is a web page or an XML file under the name of a workbook, and is not read.'
      : 'Workbooks in the old xls format are not read.',
    'Open it in Excel or LibreOffice, and save it as xlsx or CSV.',
    { file: source.name },
  )
}
