// What the inspector and the reliability panel do on a grid with devices.
import type { MapElement } from '../../src-main/results/map/spatial-index'
import { post } from '../api'
import { activity } from './activity.svelte'
import { selection } from './selection.svelte'
import { session } from './session.svelte'

const STUDY = 'reliability'

const idsOf = (nodes: number[]): Promise<string[]> => post<string[]>('node-ids', { nodes })

export const canWatchFaults = (): boolean => !!session.grid?.hasDevices && !session.grid.lacks[STUDY]

/** Runs the reliability study as its form stands, with the replay of a fault on this element, or with none. */
export async function watchFault(element?: MapElement): Promise<void> {
  const nodeIds =
    element?.kind === 'node' ? await activity.run('Preparing', () => idsOf([element.index])) : []
  if (!nodeIds) return
  // The selection's halo would hide the fault's colour, and the inspector a part of the feeder.
  selection.clear()
  const faultLine = element?.kind === 'line' ? String(element.index + 1) : undefined
  await session.fillAndRun({
    study: STUDY,
    values: { ...session.formOf(STUDY), faultLine, faultNode: nodeIds.at(0) },
  })
}

/** Waits for a click on another node, and joins the two by an open tie. */
export function drawTieFrom(start: number): void {
  async function addTieTo(end: number): Promise<void> {
    if (end === start) return
    selection.clear()
    const [from, to] = await idsOf([start, end])
    await session.edit('edits/add', { change: { type: 'add-line', from, to, isTie: true } })
  }
  selection.picker = {
    field: 'tie',
    prompt: 'Click the node at the tie’s other end',
    takes: 'node',
    receive: ({ nodes }) => addTieTo(nodes[0]).catch(activity.report),
  }
}
