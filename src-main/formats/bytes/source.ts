import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { basename, extname, resolve } from 'node:path'
import { InputError } from '../../errors'
import { LIMITS, tooLarge } from '../limits'
import { inflate, inflatedBlocks, type Deflated } from './deflated'
import { readRemote } from './remote-file'

/** A file on disk or in a cluster's storage, or bytes in memory such as a member of an archive. Plain data. */
export type Source = {
  /** As messages name it: `data/lines.csv`, `grid.zip/lines.csv`. */
  name: string
  size: number
} & ({ path: string } | { uri: string } | { bytes: Uint8Array } | Deflated)

const REASONS: Record<string, string> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'There is no such file or folder.',
  EACCES: 'Permission to read it is denied.',
  EPERM: 'Permission to read it is denied.',
  EBUSY: 'Another program has locked it.',
  EISDIR: 'This is a folder, and a file is needed.',
}

/** Runs a file operation, and turns its failure into a message. */
export function onFile<T>(file: string, operation: () => T): T {
  try {
    return operation()
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (!code) throw error
    throw new InputError(REASONS[code] ?? `It cannot be read (${message}).`, 'Check the path.', { file })
  }
}

export const memorySource = (name: string, bytes: Uint8Array): Source => ({ name, size: bytes.length, bytes })

export const fileSource = (path: string): Source => ({
  name: path,
  size: onFile(path, () => statSync(path)).size,
  path: resolve(path),
})

/** The bytes as a Buffer, with no copy. */
export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

function readFileRange(source: Source & { path: string }, start: number, length: number, into: Buffer): void {
  const file = openSync(source.path, 'r')
  try {
    let done = 0
    while (done < length) {
      const read = readSync(file, into, done, Math.min(length - done, 2 ** 30), start + done)
      if (read === 0)
        throw new InputError('The file changed while it was being read.', 'Try again.', { file: source.name })
      done += read
    }
  } finally {
    closeSync(file)
  }
}

/** Bytes `start..end`, or as many of them as there are. A file is read into `scratch`, if that is large enough. */
export function readBytes(source: Source, start = 0, end = source.size, scratch?: Buffer): Buffer {
  if ('bytes' in source) return asBuffer(source.bytes).subarray(start, end)
  if ('deflated' in source) return inflate(source, end).subarray(start, end)
  const length = Math.max(0, Math.min(end, source.size) - start)
  if (length > LIMITS.bytesInMemory) throw tooLarge(length, LIMITS.bytesInMemory, source.name)
  if ('uri' in source) return asBuffer(readRemote(source.uri, start, length).bytes)
  const bytes = scratch && scratch.length >= length ? scratch : Buffer.allocUnsafeSlow(length)
  onFile(source.name, () => readFileRange(source, start, length, bytes))
  return bytes.subarray(0, length)
}

const BLOCK_BYTES = 2 ** 20

export async function* blocksOf(source: Source): AsyncIterable<Buffer> {
  if ('deflated' in source) yield* inflatedBlocks(source)
  else for (let at = 0; at < source.size; at += BLOCK_BYTES) yield readBytes(source, at, at + BLOCK_BYTES)
}

/** A file's extension in lower case, without the dot. */
export const extensionOf = (name: string): string => extname(name).slice(1).toLowerCase()

export const stemOf = (name: string): string =>
  basename(name.replace(/\.(gz|zip)$/i, '')).replace(/\.\w+$/, '')

/** A path without its extension and in lower case, which is the same for a file and its companions. */
export const withoutExtension = (path: string): string => path.replace(/\.\w+$/, '').toLowerCase()
