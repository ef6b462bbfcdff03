// Protocol buffers. The libraries for this read on past the end of damaged data; here that is a RangeError.

export class ProtobufMessage {
  /** The number of the field that `next` has reached. */
  field = 0
  private wireType = 0
  private at: number

  constructor(
    private readonly bytes: Buffer,
    private readonly start = 0,
    private readonly end = bytes.length,
  ) {
    this.at = start
  }

  get isDone(): boolean {
    return this.at >= this.end
  }

  next(): boolean {
    if (this.isDone) return false
    const tag = this.unsigned()
    this.field = tag >>> 3
    this.wireType = tag & 7
    return true
  }

  unsigned(): number {
    const { bytes, end } = this
    let { at } = this
    for (let value = 0, weight = 1; at < end; weight *= 128) {
      const byte = bytes[at++]
      value += (byte & 127) * weight
      if (byte > 127) continue
      this.at = at
      return value
    }
    throw new RangeError('A number is cut short.')
  }

  /** A number in two's complement, as an editor's negative ids are. */
  integer(): number {
    const start = this.at
    const value = this.unsigned()
    if (this.at - start < 10) return value
    let complement = 0
    for (let at = start + 8; at >= start; at--) complement = 128 * complement + (~this.bytes[at] & 127)
    return -complement - 1
  }

  /** A number in zigzag coding. */
  signed(): number {
    const value = this.unsigned()
    return value & 1 ? -(value + 1) / 2 : value / 2
  }

  /** The sum of the next `count` differences. Most of a file passes through here, so short ones stay in integers. */
  sumOf(count: number): number {
    const { bytes, end } = this
    let { at } = this
    let sum = 0
    for (; count > 0; count--) {
      if (at + 4 <= end) {
        const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)
        // A number ends at the first byte whose high bit is clear. Each byte up to there gives seven bits.
        const stops = ~word & 0x80808080
        if (stops !== 0) {
          const kept = word & (stops ^ (stops - 1))
          const value =
            (kept & 0x7f) | ((kept >> 1) & 0x3f80) | ((kept >> 2) & 0x1fc000) | ((kept >> 3) & 0xfe00000)
          sum += (value >> 1) ^ -(value & 1)
          at += (32 - Math.clz32(stops & -stops)) >> 3
          continue
        }
      }
      this.at = at
      sum += this.signed()
      at = this.at
    }
    this.at = at
    return sum
  }

  /** Passes over a run of this one-byte number, but no more than `most`, and returns its length. */
  skipRun(byte: number, most = Infinity): number {
    const { bytes, at: start } = this
    const end = Math.min(this.end, start + most)
    let at = start
    while (at < end && bytes[at] === byte) at++
    this.at = at
    return at - start
  }

  /** A nested message, a string or a packed list. */
  message(): ProtobufMessage {
    const length = this.unsigned()
    const start = this.advance(length)
    return new ProtobufMessage(this.bytes, start, this.at)
  }

  skip(): void {
    if (this.wireType === 0) this.unsigned()
    else if (this.wireType === 2) this.advance(this.unsigned())
    else if (this.wireType === 1 || this.wireType === 5) this.advance(this.wireType === 1 ? 8 : 4)
    else throw new RangeError('A field is of no known type.')
  }

  rest(): Buffer {
    return this.bytes.subarray(this.at, this.end)
  }

  text(): string {
    return this.bytes.toString('utf8', this.at, this.end)
  }

  /** Whether what is left is this ASCII text. */
  is(text: string): boolean {
    if (this.end - this.at !== text.length) return false
    for (let at = 0; at < text.length; at++)
      if (this.bytes[this.at + at] !== text.charCodeAt(at)) return false
    return true
  }

  /** Whether the packed list that comes next has one of these numbers. */
  listsAny(wanted: number[]): boolean {
    const length = this.unsigned()
    let has = false
    for (const end = this.at + length; this.at < end;) {
      const value = this.unsigned()
      for (const one of wanted) has ||= one === value
    }
    return has
  }

  /** A packed list. */
  numbers(): number[] {
    const values: number[] = []
    while (!this.isDone) values.push(this.unsigned())
    return values
  }

  /** A packed list of differences, added up. */
  sums(): number[] {
    const values: number[] = []
    let sum = 0
    while (!this.isDone) {
      sum += this.signed()
      values.push(sum)
    }
    return values
  }

  /** The nested messages, strings and lists of what is left, by field. Of a repeated field, the last. */
  parts(): (ProtobufMessage | undefined)[] {
    const parts: ProtobufMessage[] = []
    while (this.next())
      if (this.wireType === 2 && this.field < 32) parts[this.field] = this.message()
      else this.skip()
    return parts
  }

  /** A second reader of the same message, from its start. */
  copy(): ProtobufMessage {
    return new ProtobufMessage(this.bytes, this.start, this.end)
  }

  /** Passes over `length` bytes, and returns where they start. */
  private advance(length: number): number {
    if (!(length <= this.end - this.at)) throw new RangeError('A field is cut short.')
    const start = this.at
    this.at += length
    return start
  }
}
