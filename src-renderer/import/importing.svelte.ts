import type { Field, Values } from '../../src-main/studies/parameters'
import type { ImportPreview } from '../../src-main/workspace/routes/files'
import { post } from '../api'
import { activity } from '../state/activity.svelte'

/** The import preview, which is shown on request, or when a file cannot be read without the user's word. */
class Importing {
  preview: ImportPreview | undefined = $state.raw()
  /** The preview shows the open grid's files as they were read, so its findings have places on the map. */
  isOpenGrid = $state(false)
  /** It began with the open grid's files, whatever options have been changed since. */
  isOfOpenFiles = false
  /** Counts requests and closings, so that an answer that comes too late is ignored. */
  private turn = 0

  /** Previews these files; without any, those of the open grid. */
  async show(handles?: string[], options?: Values): Promise<void> {
    const turn = ++this.turn
    const preview = await activity.run('Checking the files', () =>
      post<ImportPreview>('preview', { handles, options }),
    )
    if (turn !== this.turn || !preview) return
    this.preview = preview
    this.isOpenGrid = !handles
    this.isOfOpenFiles ||= !handles
  }

  /** Opens the preview in place of the last error, if that error's remedy is one of the preview's settings. */
  async offerFor(handles: string[], readFields: Field[]): Promise<void> {
    if (handles.length > 0 && readFields.some(({ key }) => key === activity.error?.problem?.option))
      await this.show(handles)
  }

  close(): void {
    this.turn++
    this.preview = undefined
    this.isOfOpenFiles = false
  }
}

export const importing = new Importing()
