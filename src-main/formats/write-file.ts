import { open, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../errors'

type Chunk = string | Uint8Array

const REASONS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'its name is too long',
}

/** A large file goes to disk while the rest is still being made, so that the last wait is short. */
const SYNC_BYTES = 8 * 2 ** 20

let started = 0

/** Writes beside `path` and renames at the end, so that a failure leaves any earlier file whole. */
export async function writeAtomically(
  path: string,
  content: Chunk | Iterable<Chunk> | AsyncIterable<Chunk>,
): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}-${started++}.part`)
  const refuse = (error: NodeJS.ErrnoException): never => {
    const reason = REASONS[error.code ?? ''] ?? error.message
    throw new InputError(`The file cannot be written: ${reason}.`, 'Choose another place.', { file: path })
  }
  const file = await open(partial, 'w').catch(refuse)
  try {
    const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content
    let [unsynced, syncing] = [0, Promise.resolve()]
    for await (const chunk of chunks) {
      await file.writeFile(chunk).catch(refuse)
      if ((unsynced += chunk.length) < SYNC_BYTES) continue
      unsynced = 0
      syncing = syncing.then(() => file.datasync())
      syncing.catch(() => {})
    }
    await syncing.then(() => file.sync()).catch(refuse)
    await file.close()
    await rename(partial, path).catch(refuse)
  } catch (error) {
    await file.close()
    await rm(partial, { force: true })
    throw error
  }
}
