import type { Database } from 'node-sqlite3-wasm'

/** Opens an SQLite file for reading. Its pages are read as they are needed, so it may be larger than memory. */
export async function openDatabase(path: string): Promise<Database> {
  const sqlite = await import('node-sqlite3-wasm')
  const { Database } = 'Database' in sqlite ? sqlite : (sqlite as { default: typeof sqlite }).default
  return new Database(path, { readOnly: true, fileMustExist: true })
}
