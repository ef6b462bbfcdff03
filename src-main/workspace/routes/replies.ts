import { createReadStream } from 'node:fs'
import { rm } from 'node:fs/promises'
import { basename } from 'node:path'
import { Readable } from 'node:stream'
import { packChunks } from '../../grid/columns/pack'

const BINARY = { 'Content-Type': 'application/octet-stream' }

/** A reply of plain data, with its typed arrays as binary columns. */
export const packedReply = (value: unknown): Response =>
  new Response(Buffer.concat(packChunks(value ?? null)), { headers: BINARY })

/** A reply with a file that was written for it, and that is removed once sent. */
export function downloadReply(path: string, more: Record<string, string> = {}): Response {
  const stream = createReadStream(path).on('close', () => void rm(path, { force: true }))
  const headers = {
    ...BINARY,
    ...more,
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(basename(path))}`,
  }
  return new Response(Readable.toWeb(stream) as ReadableStream, { headers })
}
