import { existsSync } from 'node:fs'
import { InputError } from '../../errors'
import { changedGrid } from '../../grid/changes/changed-grid'
import type { Grid } from '../../grid/grid'
import { allStudies, loadStudy } from '../../studies/catalogue'
import { commandLine } from '../../studies/command-line'
import { fieldsOf, givenValue, type Values } from '../../studies/parameters'
import { loadGrid, runInFull, type RunSettings } from '../../studies/run-study'
import { lackOf, type SectionRequest } from '../../studies/study'
import type { Section, Subject } from '../model'
import { checksums } from './sources'

/** The studies that a report runs unasked: those that need no choices and that this grid can serve. */
export async function usualStudies(grid: Grid, asked: SectionRequest[] = []): Promise<SectionRequest[]> {
  return (await allStudies()).flatMap((study) => {
    const values = lackOf(study, grid) ? undefined : study.report?.usual?.(grid, asked)
    return values
      ? [{ study: study.name, values: { ...study.suggested?.(grid), ...values } as Values, isUnasked: true }]
      : []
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
  settings.onProgress?.({ label: study.title })
  return {
    ...(await runInFull(study, values, settings)),
    study: name,
    grid: settings.grid,
    command: commandLine(study, inputs, { ...values, ...flags }),
  }
}

/** The files that studies read beside the grid, such as an event and its regions. */
async function sideFilesOf(requests: SectionRequest[]): Promise<string[]> {
  const paths: string[] = []
  for (const { study, values } of requests) {
    const fields = fieldsOf((await loadStudy(study)).parameters).filter(({ picks }) =>
      picks?.startsWith('file'),
    )
    paths.push(...fields.flatMap((field) => givenValue(field, values) ?? []).map(String))
  }
  return paths.filter((path) => existsSync(path))
}

export interface SubjectSource {
  /** The grid's files. */
  paths: string[]
  /** The same files, as the reproducing command names them. */
  names: string[]
  /** The command's flags for reading and running. */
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
  const requests = await choose(grid)
  for (const request of requests) {
    try {
      sections.push(await runSection(request, { ...settings, grid }, names, flags))
    } catch (error) {
      if (!request.isUnasked || !(error instanceof InputError)) throw error
      settings.onWarning?.(
        `The report leaves out “${request.study}”, which cannot run here: ${error.message}`,
      )
    }
  }
  return {
    grid,
    sections,
    paths,
    sources: await checksums(paths),
    sideSources: await checksums(await sideFilesOf(requests)),
  }
}

/** Runs studies that need no grid. */
export async function subjectWithoutGrid(
  requests: SectionRequest[],
  settings: RunSettings,
  flags: Values,
): Promise<Subject> {
  const sections: Section[] = []
  for (const request of requests) sections.push(await runSection(request, settings, [], flags))
  return { sections, paths: [], sources: [], sideSources: await checksums(await sideFilesOf(requests)) }
}

/** Gives each kept run the grid of its scenario; runs of one scenario share it. */
export function withScenarioGrids<Kept extends Section>(asRead: Grid | undefined, sections: Kept[]): Kept[] {
  const grids = new Map<string, Grid | undefined>()
  return sections.map((section) => {
    const changes = section.kept?.scenario.changes ?? []
    const key = JSON.stringify(changes)
    if (!grids.has(key)) grids.set(key, asRead && changedGrid(asRead, changes))
    return { ...section, grid: grids.get(key) }
  })
}

/** The studies to repeat on a second grid: those that the comparison shows, without files that belong to the first. */
export async function comparedStudies(grid: Grid, requests: SectionRequest[]): Promise<SectionRequest[]> {
  return (await allStudies()).flatMap((study) => {
    const request = requests.find((request) => request.study === study.name)
    if (!request || !study.report?.compared || lackOf(study, grid)) return []
    const kept = fieldsOf(study.parameters).filter(({ picks }) => !picks)
    const values = Object.fromEntries(kept.map((field) => [field.key, givenValue(field, request.values)]))
    return [{ study: study.name, values }]
  })
}
