import { crc32 } from 'node:zlib'
import { sharedArray } from '../../engine/arrays'
import { InputError } from '../../errors'
import { editedGrid, NO_EDITS } from '../../grid/edits'
import { packChunks, unpack } from '../../grid/pack'
import type { Content, InputFile } from '../format'
import { LIMITS, tooLarge } from '../limits'
import { asBuffer, readBytes, type Source } from '../source'
import { writeAtomically } from '../write-file'
import type { Project } from './project'
import { isSound } from './soundness'

export const PROJECT_VERSION = 1

/** The header is this signature, then the version and the body's CRC-32 as 32 bits and its length as 64. */
const SIGNATURE = 'GRIDSCOPE PROJECT\r\n\x1a\0\0\0\0'
const [VERSION_AT, CHECKSUM_AT, LENGTH_AT, HEADER_BYTES] = [24, 28, 32, 40]

export const isProjectPath = (path: string): boolean => /\.gridscope$/i.test(path)

export function writeProject(path: string, project: Project): Promise<void> {
  const body = packChunks(project)
  const length = body.reduce((sum, chunk) => sum + chunk.length, 0)
  if (HEADER_BYTES + length > LIMITS.bytesInMemory) throw tooLarge(length, LIMITS.bytesInMemory, path)
  const header = Buffer.alloc(HEADER_BYTES)
  header.write(SIGNATURE, 'latin1')
  header.writeUInt32LE(PROJECT_VERSION, VERSION_AT)
  header.writeUInt32LE(
    body.reduce((checksum, chunk) => crc32(chunk, checksum), 0),
    CHECKSUM_AT,
  )
  header.writeBigUInt64LE(BigInt(length), LENGTH_AT)
  return writeAtomically(path, [header, ...body])
}

export function readProject(source: Source): Project {
  const file = source.name
  const header = readBytes(source, 0, HEADER_BYTES)
  const damaged = new InputError(
    'The project is damaged or cut short.',
    'Open another copy of it, or its source files.',
    { file },
  )
  if (header.length < HEADER_BYTES || header.toString('latin1', 0, VERSION_AT) !== SIGNATURE)
    throw new InputError('This is not a Gridscope project.', 'Choose a file that Gridscope saved.', { file })
  const version = header.readUInt32LE(VERSION_AT)
  if (version > PROJECT_VERSION)
    throw new InputError(
      `The project was saved by a newer Gridscope, in version ${version} of the format; this one reads up to version ${PROJECT_VERSION}.`,
      'Update Gridscope to open it.',
      { file },
    )
  if (Number(header.readBigUInt64LE(LENGTH_AT)) !== source.size - HEADER_BYTES) throw damaged
  if (source.size > LIMITS.bytesInMemory) throw tooLarge(source.size, LIMITS.bytesInMemory, file)

  // The columns stay where they are read, so that is shared memory.
  const body = sharedArray(Uint8Array, source.size - HEADER_BYTES)
  const read = readBytes(source, HEADER_BYTES, source.size, asBuffer(body))
  if (read.buffer !== body.buffer) body.set(read)
  if (crc32(body) !== header.readUInt32LE(CHECKSUM_AT)) throw damaged
  try {
    const project = unpack<Project>(body)
    if (isSound(project)) return project
  } catch {
    // Whatever is not shaped like a project is damaged.
  }
  throw damaged
}

/** As an input, a project is its grid with its edits. */
export default function readProjectGrid({ source }: InputFile): Content {
  const { grid, history } = readProject(source)
  if (!grid)
    throw new InputError('The project holds results, but no grid.', 'Open it in the window.', {
      file: source.name,
    })
  return { grid: editedGrid(grid, history.at(-1) ?? NO_EDITS) }
}
