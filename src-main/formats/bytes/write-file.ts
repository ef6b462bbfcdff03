import type { Stats } from 'node:fs'
import { open, readlink, realpath, rename, rm, stat, writeFile, type FileHandle } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { InputError } from '../../errors'

type Chunk = string | Uint8Array
type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>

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
  ELOOP: 'its symbolic links lead in a circle',
}

/** A large file goes to disk while the rest is still being made, so that the last wait is short. */
const SYNC_BYTES = 8 * 2 ** 20

/** Gives each write of this process a temporary file of its own. */
let writeCount = 0

/** Where symbolic links lead, even if no file is there yet. */
async function targetOf(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined)
  return link === undefined ? path : targetOf(resolve(await realpath(dirname(path)), link))
}

/** Some file systems have no owners or modes, and only root may give a file away. */
async function copyPermissions(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await file
    .chown(uid, gid)
    .catch(() => file.chown(-1, gid))
    .catch(() => {})
  await file.chmod(mode & 0o777).catch(() => {})
}

/** Makes a rename last through a power cut. Windows cannot open a folder, and needs no such step. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined)
  await handle?.sync().catch(() => {})
  await handle?.close()
}

async function writeAndSync(
  file: FileHandle,
  chunks: Chunks,
  refuse: (error: Error) => never,
): Promise<void> {
  let unsynced = 0
  let syncing = Promise.resolve()
  for await (const chunk of chunks) {
    await file.writeFile(chunk).catch(refuse)
    unsynced += chunk.length
    if (unsynced < SYNC_BYTES) continue
    unsynced = 0
    syncing = syncing.then(() => file.datasync())
    // A failure is reported after the loop, and must not count as an unhandled rejection until then.
    syncing.catch(() => {})
  }
  await syncing.then(() => file.sync()).catch(refuse)
}

/**
 * Writes beside the file and renames at the end, so that a failure leaves any earlier file whole. That file's
 * permissions stay, and so does a symbolic link to it.
 */
export async function writeAtomically(path: string, content: Chunk | Chunks): Promise<void> {
  const refuse = (error: NodeJS.ErrnoException): never => {
    if (error instanceof InputError) throw error
    const reason = REASONS[error.code ?? ''] ?? error.message
    throw new InputError(`The file cannot be written: ${reason}.`, 'Choose another place.', {
      file: path,
      code: 'cannot-write',
    })
  }
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content
  const earlier = await stat(path).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ELOOP' ? refuse(error) : undefined,
  )
  // A pipe or a device must not be replaced by a file.
  if (earlier && !earlier.isFile()) return writeFile(path, chunks).catch(refuse)

  const target = await targetOf(path)
  const partial = join(dirname(target), `.${basename(target)}.${process.pid}-${writeCount++}.part`)
  const file = await open(partial, 'w', earlier ? 0o600 : 0o666).catch(refuse)
  try {
    if (earlier) await copyPermissions(file, earlier)
    await writeAndSync(file, chunks, refuse)
    await file.close()
    await rename(partial, target).catch(refuse)
    await syncFolder(dirname(target))
  } catch (error) {
    await file.close()
    await rm(partial, { force: true })
    throw error
  }
}
