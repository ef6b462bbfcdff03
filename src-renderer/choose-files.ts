import type { ChosenFile } from './api'

export type Choice = 'file' | 'files' | 'folder'

const isHidden = (name: string): boolean => /(^|\/)\./.test(name)

/** Shows the browser's dialog. Nothing is chosen if it is dismissed. */
export function chooseFiles(what: Choice): Promise<ChosenFile[]> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: what === 'files',
    webkitdirectory: what === 'folder',
  })
  return new Promise((resolve) => {
    function finish(): void {
      const chosen = [...(input.files ?? [])].map((file) => ({
        name: file.webkitRelativePath || file.name,
        file,
      }))
      resolve(chosen.filter(({ name }) => !isHidden(name)))
    }
    input.oncancel = finish
    input.onchange = finish
    input.click()
  })
}

async function filesUnder(entry: FileSystemEntry): Promise<ChosenFile[]> {
  if (isHidden(entry.name)) return []
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    )
    return [{ name: entry.fullPath.slice(1), file }]
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const found: ChosenFile[] = []
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    )
    if (entries.length === 0) return found
    for (const inner of entries) found.push(...(await filesUnder(inner)))
  }
}

/** Must be called while the drop event is being handled; its items are empty afterwards. */
export async function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const found = [...items].map((item) => {
    const entry = item.webkitGetAsEntry()
    if (entry) return filesUnder(entry)
    const file = item.getAsFile()
    return file ? [{ name: file.name, file }] : []
  })
  return (await Promise.all(found)).flat()
}
