import type { WindowState } from '../../src-main/project/project'
import type { Selected } from '../../src-main/results/map/scene'
import type { ResultInfo } from '../../src-main/workspace/protocol'
import { get, post } from '../api'
import type { MapPlace } from '../map/linked-maps'
import { mapState } from '../map/map-state.svelte'
import { selection } from '../state/selection.svelte'
import { session, type SidePanel } from '../state/session.svelte'

interface View {
  study?: string
  layer?: string
  step?: number
  seed?: number
  selected?: Selected
  place?: MapPlace
  panel?: SidePanel
  /** The number of the run that was gone back to, or the numbers of the two that were compared. */
  runs?: number[]
}

/** Tells the workspace what the window holds, which is saved with the project. */
export async function sendWindowState(): Promise<void> {
  const { studyName: study, layerId: layer, step, seed, forms: settings, project, panel } = session
  const shown = session.comparison?.runs ?? (session.recalled ? [session.recalled.id] : [])
  const runs = shown.flatMap((id) => session.runs.find((run) => run.id === id)?.number ?? [])
  const view: View = {
    study,
    layer,
    step,
    seed,
    panel,
    runs,
    selected: selection.selected,
    place: mapState.maps?.place,
  }
  if (project) await post('project/window-state', { id: project.id, settings, view })
}

/** Puts the window back as it was. The map restores its own place and step when it is made. */
export async function restoreWindowState(state: WindowState | undefined): Promise<void> {
  const { study, layer, step, seed, selected, place, panel, runs = [] } = (state?.view ?? {}) as View
  mapState.restored = { place, step }
  if (!state) return
  session.forms = { ...session.forms, ...state.settings }
  if (seed === undefined) return
  session.seed = seed
  session.panel = panel ?? 'studies'
  session.show(study)
  const [first, second] = runs.flatMap(
    (number) => session.runs.find((run) => run.number === number)?.id ?? [],
  )
  if (second) await session.compare(first, second)
  else if (first) session.recalled = await get<ResultInfo>(`runs/${first}`)
  if (layer !== undefined) session.layerId = layer
  if (selected) selection.selected = selected
}
