/** A message between our processes: a JSON header, and byte strings that only Node looks into. See gridscope_frames.py. */
export interface Frame<Header> {
  header: Header
  blobs: Uint8Array[]
}

export const LENGTH_BYTES = 4

/** The length of the JSON, the JSON with each blob's size, then the blobs; each blob is given as its chunks. */
export function frameChunks(header: object, blobs: Uint8Array[][] = []): Uint8Array[] {
  const sizes = blobs.map((chunks) => chunks.reduce((sum, chunk) => sum + chunk.length, 0))
  const json = Buffer.from(JSON.stringify({ ...header, sizes }))
  const length = Buffer.alloc(LENGTH_BYTES)
  length.writeUInt32LE(json.length)
  return [length, json, ...blobs.flat()]
}

/** Reads one frame: yields each buffer that the caller must fill, so that it serves blocking and streaming reads. */
export function* frameReader<Header>(): Generator<Buffer, Frame<Header>> {
  const length = Buffer.alloc(LENGTH_BYTES)
  yield length
  const json = Buffer.alloc(length.readUInt32LE())
  yield json
  const header = JSON.parse(json.toString()) as Header & { sizes: number[] }
  const blobs = header.sizes.map((size) => Buffer.from(new SharedArrayBuffer(size)))
  yield* blobs.filter((blob) => blob.length > 0)
  return { header, blobs }
}

export async function* framesOf<Header>(stream: AsyncIterable<Buffer>): AsyncIterable<Frame<Header>> {
  let reader = frameReader<Header>()
  let step = reader.next()
  let filled = 0
  for await (const chunk of stream)
    for (let used = 0; used < chunk.length && !step.done;) {
      const copied = chunk.copy(step.value, filled, used)
      used += copied
      filled += copied
      if (filled < step.value.length) continue
      filled = 0
      step = reader.next()
      if (!step.done) continue
      yield step.value
      reader = frameReader<Header>()
      step = reader.next()
    }
}
