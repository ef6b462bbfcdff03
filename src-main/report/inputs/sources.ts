import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { InputError } from '../../errors'
import { isUri } from '../../formats/bytes/remote-file'
import type { InputChecksum } from '../model'

const LARGEST_LOGO = 2 * 2 ** 20

/** The visible files directly in a folder, or the path itself if it is a file. */
async function filesAt(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path]
  const entries = await readdir(path, { withFileTypes: true })
  return entries
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => join(path, name))
}

async function checksumOf(file: string): Promise<InputChecksum> {
  const hash = createHash('sha256')
  let bytes = 0
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    hash.update(chunk)
    bytes += chunk.length
  }
  return { name: basename(file), bytes, sha256: hash.digest('hex') }
}

/** The checksum of each file, and of each file in a folder. */
export async function checksums(paths: string[]): Promise<InputChecksum[]> {
  const sources: InputChecksum[] = []
  for (const path of new Set(paths.filter((input) => !isUri(input))))
    for (const file of await filesAt(path)) sources.push(await checksumOf(file))
  return sources
}

function logoType(image: Buffer): 'png' | 'jpeg' | undefined {
  const start = image.toString('hex', 0, 4)
  if (start === '89504e47') return 'png'
  return start.startsWith('ffd8ff') ? 'jpeg' : undefined
}

/** The image as a data: address. */
export async function readLogo(file: string): Promise<string> {
  const found = await stat(file).catch(() => undefined)
  if (!found?.isFile()) throw new InputError('The logo cannot be read.', 'Check its path.', { file })
  if (found.size > LARGEST_LOGO)
    throw new InputError('The logo is larger than 2 MB.', 'Save a smaller copy.', { file })
  const image = await readFile(file)
  const type = logoType(image)
  if (!type) throw new InputError('The logo is not a PNG or JPEG image.', 'Save it as one.', { file })
  return `data:image/${type};base64,${image.toString('base64')}`
}
