import { STAGES } from '../../../engine/insulator/classifier'
import type { Colour } from '../../../results/palette'

export const STAGE_MEANINGS = [
  'faint discharge',
  'point discharges',
  'weak local arcs',
  'stronger arcs',
  'flashover',
]
export const STAGE_COLOURS: Colour[] = ['sky', 'green', 'yellow', 'red', 'ink']
export const stageName = (stage: number): string => `${STAGES[stage]}: ${STAGE_MEANINGS[stage]}`
export const SYNTHETIC_NOTE = 'These data are synthetic, and say nothing about real insulators.'

export const STAGE_TERMS = {
  Stage:
    'How close an insulator is to flashover, from A (faint discharge, nothing visible) through B (visible point discharges), C (weak local arcs) and D (intermittent, stronger arcs) to E (flashover).',
}

/** `h150_ma` as "150 Hz (mA)". */
export const featureTitle = (name: string): string =>
  name.replace(/^peak_ma$/, 'Peak (mA)').replace(/^h([\d.]+)_ma$/, '$1 Hz (mA)')
