import { Random } from '../../src-main/engine/random'
import { parseMatpower } from '../../src-main/formats/matpower/matpower'
import { electricalModel } from '../../src-main/grid/supply/electrical-model'

type Row<Required extends string, Optional extends string> = Record<Required, number> &
  Partial<Record<Optional, number>>

export interface CaseRows {
  /** Numbered from 1. */
  buses: Row<never, 'type' | 'pd' | 'qd' | 'gs' | 'bs' | 'vm' | 'va'>[]
  generators: Row<'bus', 'pg' | 'qmax' | 'vg' | 'pmax' | 'pmin'>[]
  branches: Row<'from' | 'to', 'r' | 'x' | 'b' | 'rating' | 'tap' | 'shift'>[]
}

export function caseText({ buses, generators, branches }: CaseRows) {
  const table = (name: string, rows: number[][]) =>
    `mpc.${name} = [\n${rows.map((row) => `${row.join(' ')};\n`).join('')}];\n`
  return [
    'function mpc = example\nmpc.baseMVA = 100;\n',
    table(
      'bus',
      buses.map(({ type = 1, pd = 0, qd = 0, gs = 0, bs = 0, vm = 1, va = 0 }, i) => [
        i + 1,
        type,
        pd,
        qd,
        gs,
        bs,
        1,
        vm,
        va,
        132,
        1,
        1.1,
        0.9,
      ]),
    ),
    table(
      'gen',
      generators.map(({ bus, pg = 0, qmax = 999, vg = 1, pmax = 999, pmin = 0 }) => [
        bus,
        pg,
        0,
        qmax,
        -qmax,
        vg,
        100,
        1,
        pmax,
        pmin,
      ]),
    ),
    table(
      'branch',
      branches.map(({ from, to, r = 0, x = 0.1, b = 0, rating = 0, tap = 0, shift = 0 }) => [
        from,
        to,
        r,
        x,
        b,
        rating,
        0,
        0,
        tap,
        shift,
        1,
      ]),
    ),
  ].join('')
}

export const gridOf = (rows: CaseRows) => parseMatpower(caseText(rows), 'example.m')

export const modelOf = (rows: CaseRows) => electricalModel(gridOf(rows))

/** A generator that feeds one load over one line. */
export const twoBuses = (load: CaseRows['buses'][0], line = {}): CaseRows => ({
  buses: [{ type: 3 }, load],
  generators: [{ bus: 1 }],
  branches: [{ from: 1, to: 2, ...line }],
})

/** 90 MW from bus 1 to bus 3: two thirds directly (branch 3), one third through bus 2. */
export const triangle = (ratings = [80, 80, 100]): CaseRows => ({
  buses: [{ type: 3 }, {}, { pd: 90 }],
  generators: [{ bus: 1, pg: 90 }],
  branches: [
    [1, 2],
    [2, 3],
    [1, 3],
  ].map(([from, to], k) => ({ from, to, rating: ratings[k] })),
})

/** A lightly loaded mesh with spurs, parallel lines, taps, phase shifts and shunts. */
export function randomCase(seed: number, count = 14): CaseRows {
  const random = new Random(seed)
  const upTo = (most: number) => most * random.next()
  const line = (from: number, to: number) => ({
    from,
    to,
    r: upTo(0.02),
    x: 0.03 + upTo(0.05),
    b: upTo(0.02),
    rating: 10 + upTo(40),
    ...(random.next() < 0.2 && { tap: 0.98 + upTo(0.04), shift: upTo(2) }),
  })
  const numbers = Array.from({ length: count }, (_, i) => i + 1)
  const typeOf = (bus: number) => {
    if (bus === 1) return 3
    return bus % 4 === 0 ? 2 : 1
  }
  return {
    buses: numbers.map((bus) => ({
      type: typeOf(bus),
      pd: upTo(12),
      qd: upTo(4),
      gs: upTo(0.5),
      bs: upTo(2),
    })),
    generators: numbers
      .filter((bus) => bus === 1 || bus % 4 === 0)
      .map((bus) => ({ bus, pg: upTo(30), vg: 1 + upTo(0.02), pmax: 30 + upTo(40) })),
    branches: [
      ...numbers.slice(1).map((bus) => line(1 + random.below(bus - 1), bus)),
      ...numbers.slice(count / 2).map((bus) => line(bus, 1 + random.below(bus - 1))),
    ],
  }
}

export const gap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length ? Math.max(0, ...Array.from(a, (value, i) => Math.abs(value - b[i]))) : Infinity
