import type { Mark } from '../marks'
import { symbolOutline, type EquipmentSymbol, type SymbolPlace } from './symbols'

/** Symbols of one colour. A closed device is filled and an open one hollow, each with a rim in the ground's colour. */
export class SymbolBatch {
  private readonly all: number[] = []
  private readonly hollow: number[] = []
  private readonly filled: number[] = []

  constructor(
    private readonly colour: string,
    private readonly ground: string,
    private readonly strokeWidth: number,
  ) {}

  add(symbol: EquipmentSymbol, place: SymbolPlace, radius: number, isOpen: boolean): void {
    const outline = symbolOutline(symbol, place, radius)
    // The first side is drawn again, so that the first corner is joined like the others.
    this.all.push(...outline, ...outline.slice(0, 4), NaN, NaN)
    const inside = isOpen ? this.hollow : this.filled
    inside.push(...outline, NaN, NaN)
  }

  get marks(): Mark[] {
    const { colour, ground, strokeWidth, all, hollow, filled } = this
    return [
      { kind: 'stroke', colour: ground, size: strokeWidth + 2, points: all },
      { kind: 'fill', colour: ground, size: 0, points: hollow },
      { kind: 'fill', colour, size: 0, points: filled },
      { kind: 'stroke', colour, size: strokeWidth, points: all },
    ]
  }
}
