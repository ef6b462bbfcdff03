import type { Selected } from '../../src-main/results/map/scene'
import type { Desk } from '../../src-main/workspace/project/projects'
import { download, post } from '../api'
import type { MapPlace } from '../map/linked-maps'
import { mapState } from '../map/map-state.svelte'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'

interface View {
  study?: string
  layer?: string
  step?: number
  seed?: number
  selected?: Selected
  place?: MapPlace
}

/** Tells the workspace what the window holds, which is saved with the project. */
export async function sendDesk(): Promise<void> {
  const { studyName: study, layerId: layer, step, seed, forms: settings, project } = session
  const view: View = { study, layer, step, seed, selected: selection.selected, place: mapState.maps?.place }
  if (project) await post('project/desk', { id: project.id, settings, view })
}

/** Puts the window back as it was. The map takes its part when it is made. */
export function restoreDesk(desk: Desk | undefined): void {
  const { study, layer, step, seed, selected, place } = (desk?.view ?? {}) as View
  mapState.restored = { place, step }
  if (!desk) return
  session.forms = { ...session.forms, ...desk.settings }
  if (seed === undefined) return
  session.seed = seed
  session.show(study)
  if (layer !== undefined) session.layerId = layer
  if (selected) selection.selected = selected
}

/** Saves into the project's own file if it has one, and otherwise hands the file to the user. */
export async function saveProject(asCopy = false): Promise<void> {
  await session.change('Saving', async () => {
    await sendDesk()
    await (session.project?.savesInPlace && !asCopy ? post('project/save') : download('project/copy'))
  })
}
