import { total } from '../arrays'

/** A linear map. It returns a new vector. */
export type Operator = (vector: Float64Array) => Float64Array

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

/** target += factor × vector. */
export function addScaled(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i]
}

export function scaled(vector: Float64Array, factor: number): Float64Array {
  const product = new Float64Array(vector.length)
  addScaled(product, factor, vector)
  return product
}

/** Entry by entry, with 0 where the divisor is 0. */
export function divided(vector: Float64Array, divisors: Float64Array): Float64Array {
  const quotient = new Float64Array(vector.length)
  for (let i = 0; i < vector.length; i++) if (divisors[i] > 0) quotient[i] = vector[i] / divisors[i]
  return quotient
}

/** The vector less its mean, in which each entry counts by its mass. */
export function centred(vector: Float64Array, mass: Float64Array): Float64Array {
  const mean = dot(vector, mass) / total(mass)
  return vector.map((value) => value - mean)
}
