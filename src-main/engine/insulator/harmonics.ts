import { CholeskyDecomposition, Matrix } from 'ml-matrix'

/** The mains frequency is sought this far either side of its nominal value. */
export const DRIFT_HZ = 2
/** Harmonics up to this are fitted, so that they do not leak into the three that are wanted. */
const HIGHEST = 13
const FIRST_CYCLES = 5

/** Times in seconds, ascending. */
export interface Waveform {
  time: Float64Array
  current: Float64Array
}

export interface WaveFeatures {
  /** The greatest absolute current, then the amplitudes of harmonics 1, 3 and 5. */
  features: number[]
  frequency: number
  /** The share of the waveform's variance that the harmonics explain. */
  explained: number
}

export const sampleRate = ({ time }: Waveform): number =>
  (time.length - 1) / (time[time.length - 1] - time[0])

export const cyclesIn = (wave: Waveform, frequency: number): number =>
  (frequency * wave.time.length) / sampleRate(wave)

/** Σ cos kθ and Σ sin kθ up to twice the highest order, and the same weighted by the current up to the highest. */
function phaseSums(
  { time, current }: Waveform,
  count: number,
  frequency: number,
  highest: number,
): Float64Array[] {
  const sums = [0, 1, 2, 3].map(() => new Float64Array(2 * highest + 1))
  const [cosines, sines, inPhase, quadrature] = sums
  for (let i = 0; i < count; i++) {
    const angle = 2 * Math.PI * frequency * (time[i] - time[0])
    const stepCos = Math.cos(angle)
    const stepSin = Math.sin(angle)
    for (let k = 0, cos = 1, sin = 0; k <= 2 * highest; k++) {
      cosines[k] += cos
      sines[k] += sin
      if (k <= highest) {
        inPhase[k] += current[i] * cos
        quadrature[k] += current[i] * sin
      }
      const turned = cos * stepCos - sin * stepSin
      sin = sin * stepCos + cos * stepSin
      cos = turned
    }
  }
  return sums
}

/**
 * Twice the sum of the product of two terms over the samples, by the product-to-sum identities. `high` is at least
 * `low`.
 */
function twiceProductSum(cosines: Float64Array, sines: Float64Array, high: number, low: number): number {
  const areBothCosines = low >= 0
  if (areBothCosines) return cosines[high - low] + cosines[high + low]
  const areBothSines = high < 0
  if (areBothSines) return cosines[high - low] - cosines[-high - low]
  return sines[high - low] - Math.sign(high + low) * sines[Math.abs(high + low)]
}

/** Least squares of a constant and these harmonics on the first `count` samples. `energy` is that of the fitted curve. */
function fit(
  wave: Waveform,
  count: number,
  frequency: number,
  orders: number[],
): { energy: number; amplitudes: number[] } {
  const [cosines, sines, inPhase, quadrature] = phaseSums(wave, count, frequency, Math.max(...orders))
  // A term is the cosine of order k, or for a negative k the sine of order −k.
  const terms = [0, ...orders.flatMap((order) => [order, -order])]
  const normal = new Matrix(terms.length, terms.length)
  terms.forEach((first, row) => {
    for (let column = 0; column <= row; column++) {
      const high = Math.max(first, terms[column])
      const low = Math.min(first, terms[column])
      const ridge = row === column ? 1e-10 * count : 0
      const product = twiceProductSum(cosines, sines, high, low) / 2 + ridge
      normal.set(row, column, product).set(column, row, product)
    }
  })
  const projections = terms.map((term) => (term < 0 ? quadrature[-term] : inPhase[term]))
  const solution = new CholeskyDecomposition(normal).solve(Matrix.columnVector(projections)).to1DArray()
  return {
    energy: solution.reduce((sum, value, term) => sum + value * projections[term], 0),
    amplitudes: [1, 3, 5].map((order) =>
      Math.hypot(solution[terms.indexOf(order)], solution[terms.indexOf(-order)]),
    ),
  }
}

/** Climbs to the frequency of best fit by parabolas. The record is taken in growing lengths, as its peak narrows. */
function mainsFrequency(wave: Waveform, nominal: number, orders: number[]): number {
  const perCycle = sampleRate(wave) / nominal
  let frequency = nominal
  for (let length = FIRST_CYCLES * perCycle; ; length *= 4) {
    const count = Math.min(wave.time.length, Math.ceil(length))
    const isWhole = count === wave.time.length
    const widest = Math.min(0.5, (0.05 * nominal * perCycle) / count)
    for (let step = widest, turn = 0; step > widest / (isWhole ? 50 : 5) && turn < 12; turn++) {
      const [below, at, above] = [-step, 0, step].map(
        (shift) => fit(wave, count, frequency + shift, orders).energy,
      )
      const bend = 2 * at - below - above
      const move = bend > 0 ? (above - below) / (2 * bend) : 2 * Math.sign(above - below)
      frequency += step * Math.max(-2, Math.min(2, move))
      frequency = Math.max(nominal - DRIFT_HZ, Math.min(nominal + DRIFT_HZ, frequency))
      if (Math.abs(move) < 2) step /= 8
    }
    if (isWhole) return frequency
  }
}

/** Needs a whole cycle, at a sample rate that shows the fifth harmonic. */
export function waveFeatures(wave: Waveform, nominal: number): WaveFeatures {
  const { current } = wave
  const visible = Math.max(5, Math.min(HIGHEST, Math.floor((0.48 * sampleRate(wave)) / (nominal + DRIFT_HZ))))
  // A full series fits one cycle at any frequency, so a short record is fitted with the odd harmonics alone.
  const isShort = cyclesIn(wave, nominal) < 1.25
  const orders = Array.from({ length: visible }, (_, i) => i + 1).filter((order) => !isShort || order % 2)
  const frequency = mainsFrequency(wave, nominal, orders)
  const { energy, amplitudes } = fit(wave, current.length, frequency, orders)
  let peak = 0
  let sum = 0
  let squares = 0
  for (const value of current) {
    peak = Math.max(peak, Math.abs(value))
    sum += value
    squares += value * value
  }
  const variation = squares - (sum * sum) / current.length
  const explained = variation > 1e-9 * squares ? 1 - (squares - energy) / variation : 1
  return { features: [peak, ...amplitudes], frequency, explained }
}

/** Amplitude at each of the frequencies, under a Hann window. This is only for charts; the features come from the fit. */
export function amplitudeSpectrum({ time, current }: Waveform, frequencies: number[]): number[] {
  const window = current.map((_, i) => Math.sin((Math.PI * (i + 0.5)) / current.length) ** 2)
  return frequencies.map((frequency) => {
    let real = 0
    let imaginary = 0
    for (let i = 0; i < current.length; i++) {
      const angle = 2 * Math.PI * frequency * (time[i] - time[0])
      real += window[i] * current[i] * Math.cos(angle)
      imaginary += window[i] * current[i] * Math.sin(angle)
    }
    return (4 * Math.hypot(real, imaginary)) / current.length
  })
}
