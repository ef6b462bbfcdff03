import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { InputError } from '../../errors'
import { isUri } from '../../formats/bytes/remote-file'
import type { InputChecksum } from '../model'

const LARGEST_LOGO = 2 * 2 ** 20

/** The checksum of each file, and of each file in a folder. */
export async function checksums(paths: string[]): Promise<InputChecksum[]> {
  const sources: InputChecksum[] = []
  for (const path of paths.filter((input) => !isUri(input))) {
    const inside = (await stat(path)).isDirectory() ? await readdir(path, { withFileTypes: true }) : undefined
    const files = inside
      ?.filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
      .map(({ name }) => join(path, name))
    for (const file of files ?? [path]) {
      const hash = createHash('sha256')
      let bytes = 0
      for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
        hash.update(chunk)
        bytes += chunk.length
      }
      sources.push({ name: basename(file), bytes, sha256: hash.digest('hex') })
    }
  }
  return sources
}

/** The image as a data: address. */
export async function readLogo(file: string): Promise<string> {
  const size = await stat(file).then(
    (found) => (found.isFile() ? found.size : NaN),
    () => NaN,
  )
  if (Number.isNaN(size)) throw new InputError('The logo cannot be read.', 'Check its path.', { file })
  if (size > LARGEST_LOGO)
    throw new InputError('The logo is larger than 2 MB.', 'Save a smaller copy.', { file })
  const image = await readFile(file)
  const start = image.toString('hex', 0, 4)
  const type = start === '89504e47' ? 'png' : start.startsWith('ffd8ff') ? 'jpeg' : undefined
  if (!type) throw new InputError('The logo is not a PNG or JPEG image.', 'Save it as one.', { file })
  return `data:image/${type};base64,${image.toString('base64')}`
}
