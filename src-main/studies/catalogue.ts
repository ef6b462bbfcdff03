import { InputError } from '../errors'
import type { Study } from './study'

const files = import.meta.glob<Study>('./**/*.study.ts', { import: 'default' })
const loaders = new Map(
  Object.entries(files).map(([path, load]) => [path.replace(/^.*\/|\.study\.ts$/g, ''), load]),
)

const GROUPS: Study['group'][] = ['Structure', 'Failure', 'Electrical', 'Backbone', 'Insulators', 'Planning']

/** The questions that most people come with, in the order in which they ask them. The window leads with these. */
export const LEADING_STUDIES = ['attack', 'hotspots', 'hazard', 'supply', 'contingency', 'reinforce']

/** The study that an outage log opens with. */
export const LOG_STUDY = 'outages'

export const isStudy = (name: string): boolean => loaders.has(name)

/** Loads one study alone, which keeps a command's start short. */
export function loadStudy(name: string): Promise<Study> {
  const load = loaders.get(name)
  if (!load)
    throw new InputError(
      `There is no study named “${name}”.`,
      `Choose from ${[...loaders.keys()].join(', ')}.`,
    )
  return load()
}

export async function allStudies(): Promise<Study[]> {
  const studies = await Promise.all([...loaders.keys()].map(loadStudy))
  return studies.sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) || a.order - b.order)
}
