import { extname } from 'node:path'
import { InputError } from '../errors'
import { writeAtomically } from '../formats/bytes/write-file'
import type { Report } from './model'
import { REPORT_FORMATS, type ReportFormat } from './options'

const WRITERS: Record<ReportFormat, (report: Report) => Promise<string | Uint8Array>> = {
  pdf: async (report) => (await import('./writers/pdf')).reportPdf(report),
  docx: async (report) => (await import('./writers/docx')).reportDocx(report),
  html: async (report) => (await import('./writers/html')).reportHtml(report),
  xlsx: async (report) => (await import('./writers/workbook')).reportWorkbook(report),
}

/**
 * Writes the report in the format that the path's extension names. `compose` is called only once the path is known
 * to be writable, so that a slip in it does not cost minutes of studies.
 */
export async function writeReport(path: string, compose: () => Promise<Report>): Promise<void> {
  const format = REPORT_FORMATS.find((name) => extname(path).toLowerCase() === `.${name}`)
  if (!format)
    throw new InputError(
      'A report cannot have this ending.',
      'End its name in .pdf, .docx, .html or .xlsx.',
      {
        file: path,
      },
    )
  const content = async function* (): AsyncIterable<string | Uint8Array> {
    yield await WRITERS[format](await compose())
  }
  await writeAtomically(path, content())
}
