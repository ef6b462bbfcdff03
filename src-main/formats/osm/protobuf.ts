// Protocol buffers. The libraries for this read on past the end of damaged data; here that is a RangeError.

export class Message {
  /** The number of the field that `next` has reached. */
  field = 0
  private wireType = 0

  constructor(
    private readonly bytes: Buffer,
    private at = 0,
    private readonly end = bytes.length,
  ) {}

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

  /** In two's complement, as an editor's negative ids are. */
  integer(): number {
    const start = this.at
    const value = this.unsigned()
    if (this.at - start < 10) return value
    let complement = 0
    for (let at = start + 8; at >= start; at--) complement = 128 * complement + (~this.bytes[at] & 127)
    return -complement - 1
  }

  /** In zigzag coding. */
  signed(): number {
    const value = this.unsigned()
    return value & 1 ? -(value + 1) / 2 : value / 2
  }

  /** A nested message, a string or a packed list. */
  message(): Message {
    const length = this.unsigned()
    const start = this.advance(length)
    return new Message(this.bytes, start, this.at)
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

  /** A packed list. */
  numbers(): number[] {
    const values: number[] = []
    while (!this.isDone) values.push(this.unsigned())
    return values
  }

  /** A packed list of differences, added up. */
  sums(): number[] {
    const values: number[] = []
    for (let sum = 0; !this.isDone;) values.push((sum += this.signed()))
    return values
  }

  /** The nested messages, strings and lists of what is left, by field. Of a repeated field, the last. */
  parts(): (Message | undefined)[] {
    const parts: Message[] = []
    while (this.next())
      if (this.wireType === 2 && this.field < 32) parts[this.field] = this.message()
      else this.skip()
    return parts
  }

  copy(): Message {
    return new Message(this.bytes, this.at, this.end)
  }

  private advance(length: number): number {
    if (!(length <= this.end - this.at)) throw new RangeError('A field is cut short.')
    return (this.at += length) - length
  }
}
