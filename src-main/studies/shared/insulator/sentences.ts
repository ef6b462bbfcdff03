import { STAGES } from '../../../engine/insulator/classifier'

export const STAGE_MEANINGS = [
  'faint discharge',
  'point discharges',
  'weak local arcs',
  'stronger arcs',
  'flashover',
]

export const stageName = (stage: number): string => `${STAGES[stage]}: ${STAGE_MEANINGS[stage]}`

export const SYNTHETIC_NOTE = 'These data are synthetic, and say nothing about real insulators.'

/** `h150_ma` as "150 Hz (mA)". */
export const featureTitle = (name: string): string =>
  name.replace(/^peak_ma$/, 'Peak (mA)').replace(/^h([\d.]+)_ma$/, '$1 Hz (mA)')
