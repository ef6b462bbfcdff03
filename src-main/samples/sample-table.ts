import { join } from 'node:path'
import { writeAtomically } from '../formats/bytes/write-file'

const ROWS_PER_CHUNK = 20_000

/** Writes a CSV file whose first line marks it as synthetic, and returns its path. */
export async function writeSampleTable(
  folder: string,
  name: string,
  header: string,
  count: number,
  row: (index: number) => string,
): Promise<string> {
  function* chunks(): Iterable<string> {
    yield `# synthetic: made by gridscope generate and not a record of anything real\n${header}\n`
    for (let start = 0; start < count; start += ROWS_PER_CHUNK) {
      let chunk = ''
      for (let index = start; index < Math.min(count, start + ROWS_PER_CHUNK); index++)
        chunk += `${row(index)}\n`
      yield chunk
    }
  }
  const path = join(folder, name)
  await writeAtomically(path, chunks())
  return path
}
