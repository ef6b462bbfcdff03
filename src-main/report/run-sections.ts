import type { Grid } from '../grid/grid'
import { allStudies, loadStudy } from '../studies/catalogue'
import { commandLine } from '../studies/command-line'
import type { Values } from '../studies/parameters'
import { completeResult, loadGrid, runStudy, type RunSettings } from '../studies/run-study'
import type { Message } from '../messages'
import { COMPARED_STUDIES } from './comparison'
import type { Section, Subject } from './model'
import { checksums } from './sources'

export interface SectionRequest {
  study: string
  values: Values
}

/** The studies that a report runs unasked: those that need no choices and that this grid can serve. */
export async function usualStudies(grid: Grid): Promise<SectionRequest[]> {
  return (await allStudies()).flatMap((study) => {
    const values = study.lacks?.(grid) ? undefined : study.report?.usual?.(grid)
    return values ? [{ study: study.name, values: { ...study.suggested?.(grid), ...values } as Values }] : []
  })
}

/** Runs a study for a report. `inputs` and `flags` are those of the command that would reproduce it. */
async function runSection(
  { study: name, values }: SectionRequest,
  settings: RunSettings,
  inputs: string[],
  flags: Values,
): Promise<Section> {
  const study = await loadStudy(name)
  const warnings: Message[] = []
  settings.onProgress?.({ label: study.title })
  const outcome = await runStudy(study, values, {
    ...settings,
    onWarning: (message) => void warnings.push(message),
  })
  return {
    study: name,
    result: await completeResult(outcome),
    command: commandLine(study, inputs, { ...values, ...flags }),
    warnings,
    ownGrid: outcome.grid === settings.grid ? undefined : outcome.grid,
  }
}

export interface SubjectSource {
  /** The grid's files, and how the command names them. */
  paths: string[]
  names: string[]
  /** Those of reading and running, for the command. */
  flags: Values
}

/** Reads a grid and runs on it the studies that `choose` asks for. */
export async function studySubject(
  { paths, names, flags }: SubjectSource,
  choose: (grid: Grid) => Promise<SectionRequest[]>,
  settings: RunSettings,
): Promise<Subject> {
  const grid = await loadGrid({ ...settings, inputs: paths })
  const sections: Section[] = []
  for (const request of await choose(grid))
    sections.push(await runSection(request, { ...settings, grid }, names, flags))
  return { grid, sections, sources: await checksums(paths) }
}

/** The studies to repeat on a second grid: those that the comparison shows, without files that belong to the first. */
export function comparedStudies(grid: Grid, requests: SectionRequest[]): Promise<SectionRequest[]> {
  const compared = requests.filter(({ study }) => COMPARED_STUDIES.includes(study))
  return possibleOn(
    grid,
    compared.map(({ study, values }) => ({
      study,
      values: { ...values, failed: undefined, harden: undefined },
    })),
  )
}

async function possibleOn(grid: Grid, requests: SectionRequest[]): Promise<SectionRequest[]> {
  const studies = await Promise.all(requests.map(({ study }) => loadStudy(study)))
  return requests.filter((_, i) => !studies[i].lacks?.(grid))
}
