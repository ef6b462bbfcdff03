import * as z from 'zod'
import { LONGEST_REPAIR_H } from '../../../formats/hazard/damage-table'
import { flagParameter } from '../../parameters'
import { supplyParameters } from '../supply/parameters'

export const switchHours = z.number().min(0).max(LONGEST_REPAIR_H).optional().meta({
  label: 'Switching time',
  unit: 'h',
  help: 'For devices without a “switch_h” of their own. By default an assumed 1.',
  advanced: true,
})

export const rateParameters = {
  failuresPerKm: z.number().min(0).max(1000).optional().meta({
    label: 'Failures per km',
    unit: 'a year',
    help: 'For lines without a “failures_per_year” of their own.',
  }),
  repairHours: z.number().min(0).max(LONGEST_REPAIR_H).optional().meta({
    label: 'Repair time',
    unit: 'h',
    help: 'For what fails and has no “repair_h” of its own.',
  }),
  failures: z.string().optional().meta({
    label: 'Failure rates',
    help: 'A table with “line” (its row, from 1) or “node”, “failures_per_year” and “repair_h”.',
    picks: 'file',
  }),
  switchHours,
  ignoreRatings: flagParameter(
    'Ignore ratings',
    'Let a tie carry any load, as the published benchmarks do.',
    true,
  ),
  loadFactor: z.number().positive().max(1).optional().meta({
    label: 'Load factor',
    help: 'The year’s mean load as a share of the grid’s. It scales the energy not served, and no rating.',
    advanced: true,
  }),
}

const { sources, regions, population } = supplyParameters

export const feederParameters = { ...rateParameters, sources, regions, population }

export type FeederChoices = z.output<z.ZodObject<typeof feederParameters>>
