import { download, post, postForFile } from '../api'
import { activity } from '../state/activity.svelte'
import { session } from '../state/session.svelte'
import { sendWindowState } from './window-state'

type SavePicker = (options: {
  suggestedName?: string
  types: { description: string; accept: Record<string, string[]> }[]
}) => Promise<FileSystemFileHandle>

const pickerOf = (): SavePicker | undefined =>
  (window as { showSaveFilePicker?: SavePicker }).showSaveFilePicker

/** The ways of saving a project. It counts as saved only once its bytes are known to be on disk. */
class Saving {
  /** The work whose copy was last downloaded. A page never learns whether a download reached the disk. */
  downloaded: string | undefined = $state()
  /** The user is closing unsaved work, and is being asked about it. */
  isAsking = $state(false)
  /** Where this page last saved the work with this id. */
  private chosen?: { id?: string; file: FileSystemFileHandle }

  /** Resolves to whether the project is now saved. */
  async save(elsewhere = false): Promise<boolean> {
    const { project, catalogue } = session
    if (catalogue.nativeDialogs || (project?.savesInPlace && !elsewhere))
      return this.whileSaving(() => post<boolean>(elsewhere ? 'project/save-as' : 'project/save'))
    if (!pickerOf()) return this.downloadCopy()
    const known = !elsewhere && this.chosen?.id === project?.id ? this.chosen?.file : undefined
    const file = known ?? (await this.pick())
    return file !== undefined && this.whileSaving(() => this.writeTo(file))
  }

  downloadCopy(): Promise<boolean> {
    return this.whileSaving(async () => {
      await download('project/copy')
      this.downloaded = session.project?.id
      return false
    })
  }

  /** Closes the work, after asking if it is not saved. */
  async close(): Promise<void> {
    await sendWindowState().catch(() => {})
    await session.refresh().catch(activity.report)
    if (session.project?.unsaved) this.isAsking = true
    else await session.close()
  }

  private async whileSaving(work: () => Promise<boolean>): Promise<boolean> {
    return (await session.change('Saving', () => sendWindowState().then(work))) ?? false
  }

  private async pick(): Promise<FileSystemFileHandle | undefined> {
    const types = [
      { description: 'Gridscope project', accept: { 'application/x-gridscope': ['.gridscope'] } },
    ]
    return pickerOf()
      ?.call(window, { suggestedName: session.project?.fileName, types })
      .catch((error: Error) => (error.name === 'AbortError' ? undefined : activity.report(error)))
  }

  private async writeTo(file: FileSystemFileHandle): Promise<boolean> {
    const id = session.project?.id
    const { body, headers } = await postForFile('project/copy')
    this.chosen = undefined
    // The browser writes beside the file, and replaces it only when the stream closes.
    await body?.pipeTo(await file.createWritable())
    await post('project/saved', { ticket: headers.get('Gridscope-Ticket'), name: file.name })
    this.chosen = { id, file }
    this.downloaded = undefined
    return true
  }
}

export const saving = new Saving()
