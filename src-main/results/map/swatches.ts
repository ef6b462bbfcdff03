import { onceFor } from '../../engine/once'
import type { Paint, Scale } from '../layer'
import { colourOf, RAMPS, type Theme } from '../palette'

/** One of the few looks that a scale gives its items; `weight` multiplies their size. */
export interface Swatch {
  colour: string
  weight: number
}

const STEPS = RAMPS.sequential.light.length

export function swatchesOf({ scale, observed }: Paint, theme: Theme): Swatch[] {
  if (scale.kind === 'classes')
    return scale.classes.map(({ colour, weight = 1 }) => ({ colour: colourOf(colour, theme), weight }))
  const ramp = observed && scale.kind === 'sequential' ? 'observed' : scale.kind
  return RAMPS[ramp][theme].map((colour, step) => {
    const strength = scale.kind === 'sequential' ? step / (STEPS - 1) : Math.abs((2 * step) / (STEPS - 1) - 1)
    return { colour, weight: scale.grow ? 0.7 + 1.5 * strength ** 2 : 1 }
  })
}

function swatchFinder(scale: Scale): (value: number) => number {
  if (scale.kind === 'classes') {
    const { limits, classes } = scale
    return limits
      ? (value) => limits.findLastIndex((limit) => value >= limit) + 1
      : (value) => (value < classes.length ? value : -1)
  }
  const spread = scale.log ? Math.log : (value: number): number => value
  const low = spread(scale.min)
  const span = spread(scale.max) - low
  if (!(span > 0)) return () => STEPS >> 1
  return (value) => {
    const step = Math.floor((STEPS * (spread(Math.max(value, scale.min)) - low)) / span)
    return Math.max(0, Math.min(STEPS - 1, step))
  }
}

/** Each item's swatch (−1 if unpainted), and how many items have each swatch. */
export const swatchIndices = onceFor(({ values, scale }: Paint) => {
  const find = swatchFinder(scale)
  const swatchOf = new Int16Array(values.length)
  const counts = new Int32Array(scale.kind === 'classes' ? scale.classes.length : STEPS)
  for (let item = 0; item < swatchOf.length; item++) {
    swatchOf[item] = Number.isNaN(values[item]) ? -1 : find(values[item])
    if (swatchOf[item] >= 0) counts[swatchOf[item]]++
  }
  return { swatchOf, counts }
})
