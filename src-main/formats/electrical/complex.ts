import { RADIANS } from '../../engine/spatial/sphere'

export type Complex = readonly [real: number, imaginary: number]

export const ZERO: Complex = [0, 0]

export const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]]

export const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]]

export const timesReal = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor]

export const times = (a: Complex, b: Complex): Complex => [
  a[0] * b[0] - a[1] * b[1],
  a[0] * b[1] + a[1] * b[0],
]

export const dividedBy = (a: Complex, b: Complex): Complex =>
  timesReal(times(a, [b[0], -b[1]]), 1 / (b[0] ** 2 + b[1] ** 2))

export const degreesOf = (a: Complex): number => Math.atan2(a[1], a[0]) / RADIANS

export const polar = (size: number, degrees: number): Complex => [
  size * Math.cos(degrees * RADIANS),
  size * Math.sin(degrees * RADIANS),
]
