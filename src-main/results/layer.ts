import type { Colour } from './palette'

/** What a result draws on the map, as data. Whatever it does not paint is drawn faded. */
export interface Layer {
  id: string
  title: string
  /** One value for each node of the grid. */
  nodes?: Paint
  lines?: LinePaint
  /** Straight lines between nodes that need not be lines of the grid: a plan, a sparsifier. */
  links?: Paint & { from: Int32Array; to: Int32Array }
  areas?: AreaPaint
  /** A path over the map, such as a storm's. */
  track?: { title: string; lon: Float64Array; lat: Float64Array }
  /** Points that are not nodes, such as monitoring sites; one value each. */
  sites?: Paint & { lon: Float64Array; lat: Float64Array }
  devices?: DevicePaint
  replay?: Replay
  /** The nodes that the window zooms in on, for a layer whose painted part may be a speck on the whole grid. */
  focus?: Int32Array
  /** The few nodes that the result names, each with its label. */
  callouts?: { node: number; text: string }[]
  /** The id of a layer to show next to this one, on a linked map. */
  beside?: string
}

export interface Paint {
  /** The legend's heading, with its unit. */
  title: string
  /** NaN leaves an item unpainted. */
  values: ArrayLike<number>
  scale: Scale
  /** What an item that is not painted stands for, if the legend should say so: "No loss". */
  blank?: string
  /** The values were recorded in the field, and not simulated. */
  observed?: boolean
}

/** One value for each shape. Named shapes are labelled. */
export interface AreaPaint extends Paint {
  shapes: Shape[]
  /** Shapes lie over the grid unless this is set: `regions` are shaded and outlined under it, and a `field` is only shaded. */
  under?: 'regions' | 'field'
  /** The map is framed on this many of the first shapes, in place of all. */
  framed?: number
  /** The id of the table whose row i describes shape i. A click on the shape chooses that row. */
  table?: string
  /** The shapes marked 1 are hatched, since the result knows less of them, as the label says. */
  hatched?: { label: string; shapes: Uint8Array }
  /** Set if a public report may show the shapes, but for those marked 1. */
  withheld?: Uint8Array
}

/** One value for each line of the grid. */
export interface LinePaint extends Paint {
  /** 1 along from → to, −1 against it, 0 for no arrow. */
  direction?: Int8Array
  /** In place of the grid's own, for a layer that shows ties closed. A line out of service is dashed, and not painted. */
  inService?: Uint8Array
}

/** Devices that a result proposes or operates, drawn large over the grid's own. Each list has an item for each of `ends`. */
export interface DevicePaint extends Paint {
  ends: Int32Array
  kind: Uint8Array
  /** 1 for a device that is drawn open. */
  open?: Uint8Array
  /** A word or two to write beside each. */
  labels?: string[]
}

/** Greater values and later classes are drawn on top. `weight` multiplies a mark's size. */
export type Scale =
  /** `grow` makes greater values larger too. */
  | { kind: 'sequential' | 'diverging'; min: number; max: number; log?: boolean; grow?: boolean }
  /** The values are positions in `classes`; with `limits`, class i holds values from limits[i − 1] up to limits[i]. */
  | { kind: 'classes'; classes: { label: string; colour: Colour; weight?: number }[]; limits?: number[] }

export type PaintClasses = Extract<Scale, { kind: 'classes' }>['classes']

/** Classes that nothing falls in are left out of the legend. */
export function classPaint(title: string, values: Float64Array, classes: PaintClasses): Paint {
  const used = [...classes.keys()].filter((index) => values.includes(index))
  return {
    title,
    values: values.map((value) => (Number.isNaN(value) ? NaN : used.indexOf(value))),
    scale: { kind: 'classes', classes: used.map((index) => classes[index]) },
  }
}

export interface Shape {
  name?: string
  /** Closed rings of [lon, lat]; a ring inside another is a hole. */
  rings: [number, number][][]
  lon: number
  lat: number
}

/** A failure in steps, for the slider. Nodes and lines are drawn failed from their step on; −1 never fails. */
export interface Replay {
  /** "Removal", "Round". */
  stepName: string
  lastStep: number
  initialStep: number
  nodeStep?: Int32Array
  lineStep?: Int32Array
  recovery?: Recovery
  /** The values of the layer's areas at each step from 0, one step after another. NaN leaves a shape unpainted. */
  areaValues?: Float32Array
  /** What happens at each step from 0, in a sentence that is shown beside the slider. With `areaValues`, just its time. */
  captions?: string[]
  /** The devices that move, in order. Each is drawn as its last operation up to the step has left it. */
  operations?: { step: number; end: number; action: 'trips' | 'opens' | 'closes' }[]
  /** The chart whose x axis is the step: it shows the slider's position and moves it. */
  chart?: string
  /** Where each step from 0 lies on that chart's x axis, at even distances, if that counts something else. */
  chartX?: number[]
  /** A figure for each step from 0, shown beside the slider. */
  readout?: { label: string; values: ArrayLike<number>; percent?: boolean; isRough?: boolean }
}

/** Turns a replay into one of supply, in which things are repaired. A step that never comes is −1. */
export interface Recovery {
  /** The step from which a failed node or line is in service again. */
  nodeBack: Int32Array
  lineBack: Int32Array
  /** For each node, the first step in which it is short of power, and the step from which it never is again. */
  darkFrom: Int32Array
  darkUntil: Int32Array
  /** For each node, the step at which its feeders are struck, and for each level the step from which they lack less. */
  feeders?: { strikeStep: Int32Array; levels: { share: number; until: Int32Array }[] }
  /** Where a storm's eye is at each step; NaN once it has gone. */
  eye?: { lon: Float64Array; lat: Float64Array }
}
