import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { headOf } from '../text/encoding'
import type { OsmExtract, Selection } from './extract'

/** The selected part of a file in any of the three encodings. */
export async function readExtract(
  source: Source,
  selection: Selection,
  context: ReadContext,
): Promise<OsmExtract> {
  const opening = /^[\s\x80-\xff]*([<{])/.exec(headOf(source))?.[1]
  if (!opening) return (await import('./pbf')).extractPbf(source, selection, context)
  const { extractJson, extractXml } = await import('./text-forms')
  return (opening === '<' ? extractXml : extractJson)(source, selection, context)
}
