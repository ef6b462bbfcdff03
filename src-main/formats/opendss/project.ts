// The files that a script may name: those that the user gave, and those in the master file's folder and its parent.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path'
import { fileSource, onFile, type Source } from '../bytes/source'

const keyOf = (name: string): string => resolve(name).toLowerCase()

const isWithin = (folder: string, path: string): boolean => {
  const way = relative(folder, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

/** The path as the disk spells it, if it exists. Scripts are written on Windows, where case does not matter. */
function onDisk(path: string): string | undefined {
  if (existsSync(path)) return path
  const folder = dirname(path) === path ? undefined : onDisk(dirname(path))
  if (!folder || !statSync(folder).isDirectory()) return undefined
  const name = onFile(folder, () => readdirSync(folder)).find(
    (entry) => entry.toLowerCase() === basename(path).toLowerCase(),
  )
  return name && join(folder, name)
}

export class DssProject {
  private readonly given: Map<string, Source>

  constructor(given: Source[]) {
    this.given = new Map(given.map((source) => [keyOf(source.name), source]))
  }

  /** Finds a given file by its path, or else by its name alone, since chosen files may have lost their folders. */
  findGiven(name: string, from: Source): Source | undefined {
    const path = name.replaceAll('\\', '/')
    const namesakes = [...this.given].filter(
      ([key, source]) => source !== from && basename(key) === basename(path).toLowerCase(),
    )
    const exact = this.given.get(keyOf(resolve(dirname(from.name), path)))
    return exact ?? (namesakes.length === 1 ? namesakes[0][1] : undefined)
  }

  /** The file that `from` names. The master's parent does not count if it is the root of the disk. */
  find(name: string, from: Source, master: Source): Source | 'outside' | 'missing' {
    const path = resolve(dirname(from.name), name.replaceAll('\\', '/'))
    const exact = this.given.get(keyOf(path))
    if (exact) return exact
    if (!('path' in master) || name.includes('\0')) return this.findGiven(name, from) ?? 'missing'
    const own = dirname(master.path)
    const root = dirname(own) === parse(own).root ? own : dirname(own)
    // Outside Windows, `C:\feeder` would pass for a relative path.
    const hasForeignDrive = !isAbsolute(name) && /^[a-z]:/i.test(name)
    const isAllowed = isWithin(root, path) && !hasForeignDrive
    const found = isAllowed ? onDisk(path) : undefined
    if (!found || !statSync(found).isFile())
      return this.findGiven(name, from) ?? (isAllowed ? 'missing' : 'outside')
    // A symbolic link may lead anywhere.
    return isWithin(realpathSync(root), realpathSync(found)) ? fileSource(found) : 'outside'
  }

  /** A file of bus coordinates that the master does not name, if there is just one. */
  unnamedCoordinates(master: Source): Source | undefined {
    const beside = 'path' in master ? readdirSync(dirname(master.path)) : []
    const given = [...this.given.values()].filter(
      ({ name }) => dirname(keyOf(name)) === dirname(keyOf(master.name)),
    )
    const names = new Set(
      [...beside, ...given.map(({ name }) => basename(name))].filter((name) => /bus_?(coord|xy)/i.test(name)),
    )
    const found = names.size === 1 ? this.find([...names][0], master, master) : undefined
    return typeof found === 'object' ? found : undefined
  }
}
