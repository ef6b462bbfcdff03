import type { LinePaint, Paint } from '../layer'
import { SURFACES, type Theme } from '../palette'
import { isAtOneSite, pathOfLine, runsForwards, type LineDrawing, type Points } from './geometry'
import { addPath, type Drawing, type Mark } from './marks'
import type { Viewport } from './mercator'
import { FINDING_WEIGHT } from './node-labels'
import { SIZES, type Emphasis } from './style'
import { swatchesOf, swatchIndices, type Swatch } from './swatches'

/** A swatch with no more items than this is never hidden behind a commoner one, nor thinned. */
const RARE = 3000
/** Beyond this many strokes, more add only ink. */
const MOST_STROKES = 90_000
/** In pixels, a shorter line has no room for an arrow. */
const SHORTEST_ARROWED_LINE = 28
/** In pixels, a shorter line is too small to stand out as a finding, and may be ringed instead. */
const SHORTEST_FINDING = 5
/** The same for a line of a plan, whose ends have dots that would hide more of it. */
const SHORTEST_PLANNED = 12
/** The fractional parts of this number's multiples are spread evenly, so thinning by them leaves no pattern. */
const INVERSE_GOLDEN_RATIO = 0.6180339887

/** A swatch with no more items than this is drawn over the labels, however light. */
const FEW = 150

const HIDDEN = -1

/**
 * The ways in which a paint's items can look: each swatch in each size. The first is the faded look of unpainted
 * items.
 */
class Looks {
  readonly swatches: Swatch[]
  private readonly indices?: { swatchOf: Int16Array; counts: Int32Array }
  private readonly sizes: number[]

  constructor(
    paint: Paint | undefined,
    theme: Theme,
    private readonly emphasis: Emphasis = {},
  ) {
    const colours = [
      { colour: SURFACES[theme].faded, weight: 0.7 },
      ...(paint ? swatchesOf(paint, theme) : []),
    ]
    this.sizes = emphasis.sizes ? SIZES : [NaN]
    this.swatches = colours.flatMap(({ colour, weight }) =>
      this.sizes.map((size) => ({ colour, weight: size || weight })),
    )
    this.indices = paint && swatchIndices(paint)
  }

  /** The item's position in `swatches`, or HIDDEN. */
  swatchOf(item: number): number {
    const { hidden, sizes } = this.emphasis
    if (hidden?.[item]) return HIDDEN
    const colour = this.indices ? (this.indices.swatchOf[item] ?? -1) + 1 : 0
    return sizes ? colour * SIZES.length + (sizes[item] ?? 0) : colour
  }

  /** How many items have this swatch's colour. Unpainted items count as endless. */
  private countOf(swatch: number): number {
    return this.indices?.counts[Math.floor(swatch / this.sizes.length) - 1] ?? Infinity
  }

  isRare(swatch: number): boolean {
    return this.countOf(swatch) <= RARE
  }

  /**
   * Whether a dot of this swatch replaces a commoner one. Findings do so in greater numbers, to show where they
   * gather.
   */
  prevails(swatch: number): boolean {
    return this.countOf(swatch) <= (this.swatches[swatch].weight > FINDING_WEIGHT ? 5 * RARE : RARE)
  }

  isFinding(swatch: number): boolean {
    return this.countOf(swatch) <= (this.swatches[swatch].weight > FINDING_WEIGHT ? RARE : FEW)
  }
}

/**
 * Keeps at most one dot in each small square. The first to come stays, so that colours keep their shares, unless a
 * rare one follows.
 */
class DotSieve {
  private readonly columns: number
  /** For each square, where its dot ends in `dots`, or 0 if it has none. */
  private readonly slots: Int32Array
  /** As x, y, swatch, x, y, swatch… */
  private readonly dots: number[] = []

  constructor(
    private readonly view: Viewport,
    private readonly cell: number,
    private readonly looks: Looks,
  ) {
    this.columns = Math.ceil(view.width / cell)
    this.slots = new Int32Array(this.columns * Math.ceil(view.height / cell))
  }

  add(x: number, y: number, swatch: number): void {
    const isInView = x >= 0 && y >= 0 && x < this.view.width && y < this.view.height
    if (swatch === HIDDEN || !isInView) return
    const cell = Math.floor(y / this.cell) * this.columns + Math.floor(x / this.cell)
    const end = this.slots[cell]
    if (end === 0) {
      this.dots.push(x, y, swatch)
      this.slots[cell] = this.dots.length
    } else if (swatch > this.dots[end - 1] && this.looks.prevails(swatch)) this.dots[end - 1] = swatch
  }

  get count(): number {
    return this.dots.length / 3
  }

  marks(sizeOf: (swatch: number) => number): Mark[] {
    const marks = this.looks.swatches.map(({ colour }, swatch): Mark => ({
      kind: 'dots',
      colour,
      size: sizeOf(swatch),
      points: [],
    }))
    for (let i = 0; i < this.dots.length; i += 3)
      marks[this.dots[i + 2]].points.push(this.dots[i], this.dots[i + 1])
    return marks
  }
}

/** `items` narrows the search to those that may be in view. */
type MarkSettings = Emphasis & { items?: number[] }

export function pointMarks(
  { x, y }: Points,
  paint: Paint | undefined,
  drawing: Drawing,
  { items, boost = 1, ...emphasis }: MarkSettings & { boost?: number } = {},
): Mark[] {
  const { view, theme, grain } = drawing
  const looks = new Looks(paint, theme, emphasis)
  const sieve = new DotSieve(view, grain, looks)
  for (let i = 0; i < (items ?? x).length; i++) {
    const item = items ? items[i] : i
    sieve.add((x[item] - view.left) * view.scale, (y[item] - view.top) * view.scale, looks.swatchOf(item))
  }
  // The fewer the dots, the larger each is drawn.
  const baseSize = Math.max(
    grain,
    Math.min(8, 0.13 * Math.sqrt((view.width * view.height) / (sieve.count + 1))),
  )
  const marks = sieve.marks((swatch) => {
    const { weight } = looks.swatches[swatch]
    if (weight <= FINDING_WEIGHT) return Math.max(grain, baseSize * weight * boost)
    return looks.isRare(swatch)
      ? Math.max(baseSize, 3.5) * weight * boost
      : baseSize * Math.sqrt(weight) * boost
  })
  return marks.map((mark, swatch) => ({ ...mark, onTop: looks.isFinding(swatch) }))
}

/** The lines out of service, and then a mark for each swatch. */
function strokeMarks(
  network: LineDrawing,
  lines: number[],
  looks: Looks,
  width: number,
  { view, theme, grain }: Drawing,
  paint?: LinePaint,
): Mark[] {
  const inService = paint?.inService ?? network.inService
  const strokes = looks.swatches.map(({ colour, weight }): Mark => ({
    kind: 'stroke',
    colour,
    size: width * weight,
    points: [],
  }))
  const switchedOff: Mark = {
    kind: 'stroke',
    colour: SURFACES[theme].muted,
    size: width,
    dashed: true,
    points: [],
  }
  const keptShare = MOST_STROKES / grain ** 2 / lines.length
  lines.forEach((line, i) => {
    const swatch = looks.swatchOf(line)
    if (!looks.isRare(swatch) && (i * INVERSE_GOLDEN_RATIO) % 1 > keptShare) return
    const { points } = inService?.[line] === 0 ? switchedOff : strokes[swatch]
    const start = points.length
    addPath(points, pathOfLine(network, line), view, grain)
    const direction = paint?.direction?.[line]
    if (direction)
      addArrow(
        points,
        start,
        direction * runsForwards(network, line),
        3 + width * looks.swatches[swatch].weight,
      )
  })
  return [switchedOff, ...strokes]
}

/** The more lines are in view, the thinner each is drawn. */
function strokeWidthFor(linesInView: number): number {
  if (linesInView > 20_000) return 0.7
  if (linesInView > 3000) return 1
  return linesInView > 500 ? 1.4 : 1.8
}

/** Lines shorter than the grain become dots, and a crowd of long ones is thinned evenly. */
export function lineMarks(
  network: LineDrawing,
  paint: LinePaint | undefined,
  drawing: Drawing,
  { items, ringsAllShort, ...emphasis }: MarkSettings & { ringsAllShort?: boolean } = {},
): Mark[] {
  const { x, y, from, to, routes } = network
  const { view, theme, grain } = drawing
  const looks = new Looks(paint, theme, emphasis)
  const sieve = new DotSieve(view, grain, looks)
  const long: number[] = []
  const shortest = ringsAllShort ? SHORTEST_PLANNED : SHORTEST_FINDING
  // A transformer has no length, so one that matters is a ring round its site.
  const isRinged = (line: number, swatch: number): boolean =>
    looks.swatches[swatch].weight > FINDING_WEIGHT &&
    looks.isFinding(swatch) &&
    (ringsAllShort || isAtOneSite(network, line))
  const rings = looks.swatches.map(({ colour, weight }): Mark => ({
    kind: 'rings',
    colour,
    size: 6 * weight + 3,
    points: [],
    onTop: true,
  }))
  for (let i = 0; i < (items ?? from).length; i++) {
    const line = items ? items[i] : i
    const x1 = (x[from[line]] - view.left) * view.scale
    const y1 = (y[from[line]] - view.top) * view.scale
    const x2 = (x[to[line]] - view.left) * view.scale
    const y2 = (y[to[line]] - view.top) * view.scale
    const swatch = looks.swatchOf(line)
    if (swatch === HIDDEN) continue
    const length = Math.abs(x2 - x1) + Math.abs(y2 - y1)
    if (length < shortest && isRinged(line, swatch)) rings[swatch].points.push((x1 + x2) / 2, (y1 + y2) / 2)
    else if (length < 1.5 * grain) sieve.add(x1, y1, swatch)
    else if (routes && routes.offsets[line] < routes.offsets[line + 1]) long.push(line)
    else if (
      Math.max(x1, x2) >= 0 &&
      Math.min(x1, x2) <= view.width &&
      Math.max(y1, y2) >= 0 &&
      Math.min(y1, y2) <= view.height
    )
      long.push(line)
  }

  const width = strokeWidthFor(long.length + sieve.count)
  const [switchedOff, ...strokes] = strokeMarks(network, long, looks, width, drawing, paint)
  const dots = sieve.marks((swatch) => Math.max(grain, width * looks.swatches[swatch].weight))
  return [switchedOff, ...strokes.flatMap((stroke, swatch) => [dots[swatch], stroke]), ...rings]
}

/** Adds a chevron on the longest segment of the path that begins at `start`. */
function addArrow(points: number[], start: number, direction: number, size: number): void {
  const lengthAt = (i: number): number => Math.hypot(points[i + 2] - points[i], points[i + 3] - points[i + 1])
  let at = start
  let total = 0
  for (let i = start; i + 5 < points.length; i += 2) {
    total += lengthAt(i)
    if (lengthAt(i) > lengthAt(at)) at = i
  }
  if (!(total >= SHORTEST_ARROWED_LINE)) return
  const [x, y] = [(points[at] + points[at + 2]) / 2, (points[at + 1] + points[at + 3]) / 2]
  const [u, v] = [0, 1].map(
    (axis) => (direction * size * (points[at + 2 + axis] - points[at + axis])) / lengthAt(at),
  )
  points.push(x - u - 0.6 * v, y - v + 0.6 * u, x, y, x - u + 0.6 * v, y - v - 0.6 * u, NaN, NaN)
}
