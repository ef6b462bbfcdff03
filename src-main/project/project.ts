import type { Grid } from '../grid/grid'
import type { Message } from '../messages'
import type { Json } from '../results/json'
import type { Result } from '../results/result'
import type { KeptScenario, ScenarioHistory } from './scenarios'

export type Settings = Record<string, Json | undefined>

/** What a study was run with: all that is needed to run it again. */
export interface Run {
  /** Counts the project's runs from 1. */
  number: number
  /** The user's own name for it. */
  name?: string
  study: string
  values: Settings
  seed: number
  /** As it stood at the time. */
  scenario: KeptScenario
  command: string
  seconds: number
}

export interface RunOutput {
  result: Result
  warnings: Message[]
  /** The grid that the result's tables refer to, where that is not the project's. */
  ownGrid?: Grid
}

/** A large part of a project, which is read only when it is wanted. */
export type Deferred<T> = () => T

/** What the window holds: its forms, by study, and where it is looking. */
export interface WindowState {
  settings: Record<string, Settings>
  view: Settings
}

/** All that a `.gridscope` file holds. */
export interface Project extends WindowState {
  /** Stays the same however often the project is saved. */
  id: string
  /** As it was read. Only studies that need no grid leave it out. */
  grid?: Grid
  history: ScenarioHistory
  runs: (Run & { output: Deferred<RunOutput> })[]
  /** The files that settings name, by the handles that stand for them there. */
  attachments: Record<string, Uint8Array>
}

export const isProjectPath = (path: string): boolean => /\.gridscope$/i.test(path)
