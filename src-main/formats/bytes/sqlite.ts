import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Database } from 'node-sqlite3-wasm'
import { readBytes, type Source } from './source'

export type ReadOnlyDatabase = Pick<Database, 'get' | 'all' | 'prepare' | 'close'>

/** Makes the source available at this path, by a link where that can be done. */
function placeAt(path: string, source: Source): void {
  if (!('path' in source)) return writeFileSync(path, readBytes(source))
  try {
    symlinkSync(source.path, path)
  } catch {
    // Windows lets few users make links.
    copyFileSync(source.path, path)
  }
}

/**
 * Opens an SQLite file for reading. Its pages are read as they are needed, so it may be larger than memory. The library
 * writes its lock beside the path that it is given, so it is given one in a private folder.
 */
export async function openDatabase(source: Source): Promise<ReadOnlyDatabase> {
  const { Database } = (await import('node-sqlite3-wasm')).default
  const folder = mkdtempSync(join(tmpdir(), 'gridscope-sqlite-'))
  let database: Database | undefined
  const close = (): void => {
    if (database?.isOpen) database.close()
    rmSync(folder, { recursive: true, force: true })
  }
  try {
    placeAt(join(folder, 'database'), source)
    database = new Database(join(folder, 'database'), { readOnly: true, fileMustExist: true })
    // The library opens a file in write-ahead mode, as QGIS leaves it, only under an exclusive lock.
    database.exec('PRAGMA locking_mode = EXCLUSIVE')
    return {
      get: database.get.bind(database),
      all: database.all.bind(database),
      prepare: database.prepare.bind(database),
      close,
    }
  } catch (error) {
    close()
    throw error
  }
}

export const quotedName = (name: string): string => `"${name.replaceAll('"', '""')}"`
