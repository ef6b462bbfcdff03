import { dialog, type BrowserWindow } from 'electron'
import { toFailure } from '../../errors'
import type { NativeDialogs } from '../../workspace/files/native-dialogs'
import type { Projects } from '../../workspace/project/projects'

const PROPERTIES = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory'],
} as const

export const nativeDialogs = (window: () => Promise<BrowserWindow>): NativeDialogs => ({
  async chooseToOpen(what) {
    const { canceled, filePaths } = await dialog.showOpenDialog(await window(), {
      properties: [...PROPERTIES[what]],
    })
    return canceled ? [] : filePaths
  },
  async chooseToSave(defaultPath) {
    const { canceled, filePath } = await dialog.showSaveDialog(await window(), {
      defaultPath,
      filters: [{ name: 'Gridscope project', extensions: ['gridscope'] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    return canceled ? undefined : filePath
  },
})

/** Whether the window may close, once the user has said what becomes of the unsaved work. */
async function settleUnsaved(window: BrowserWindow, projects: Projects): Promise<boolean> {
  await projects.backUp()
  const { backupProblem } = projects.info
  const buttons = ['Save', ...(backupProblem ? [] : ['Keep for Later']), 'Discard', 'Cancel']
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Save this work before closing?',
    detail: backupProblem
      ? `It has no backup. ${backupProblem}`
      : 'If you keep it for later, it waits on the first screen.',
    buttons,
    defaultId: 0,
    cancelId: buttons.length - 1,
    noLink: true,
  })
  if (buttons[response] === 'Save') return projects.save()
  if (buttons[response] === 'Discard') await projects.discardBackup()
  return buttons[response] !== 'Cancel'
}

export function askBeforeClosing(window: BrowserWindow, projects: Projects): void {
  let isSettled = false
  window.on('close', (event) => {
    if (isSettled || !projects.info.unsaved) return
    event.preventDefault()
    settleUnsaved(window, projects).then(
      (mayClose) => {
        isSettled = mayClose
        if (mayClose) window.close()
      },
      (error: unknown) => dialog.showErrorBox('The project is not saved', toFailure(error).message),
    )
  })
}
