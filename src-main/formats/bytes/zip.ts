// The Node build declares its own `require`, which clashes with the bundler's.
import { Zip, ZipDeflate } from 'fflate/browser'

/** A zip of these files, made as it is read. */
export function* zipChunks(
  files: Iterable<[name: string, content: Iterable<string | Uint8Array>]>,
): Iterable<Uint8Array> {
  const ready: Uint8Array[] = []
  const zip = new Zip((error, chunk) => {
    if (error) throw error
    ready.push(chunk)
  })
  for (const [name, content] of files) {
    const member = new ZipDeflate(name, { level: 1 })
    zip.add(member)
    for (const chunk of content) {
      if (chunk.length > 0) member.push(Buffer.from(chunk as Uint8Array))
      yield* ready.splice(0)
    }
    member.push(new Uint8Array(0), true)
  }
  zip.end()
  yield* ready
}
