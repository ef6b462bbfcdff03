/** What the native menu and the window's shortcuts can do. Each presses the button that carries its `data-command`. */
export const COMMANDS = {
  'open-files': { label: 'Open Files…', key: 'O' },
  'open-folder': { label: 'Open Folder…', key: 'Shift+O' },
  save: { label: 'Save Project', key: 'S' },
  'save-as': { label: 'Save Project As…', key: 'Shift+S' },
  report: { label: 'Export Report…', key: 'E' },
  close: { label: 'Close Grid', key: '' },
  find: { label: 'Find Node or Line', key: 'K' },
  run: { label: 'Run Study', key: 'Enter' },
  undo: { label: 'Undo Change', key: '' },
  redo: { label: 'Redo Change', key: '' },
  compute: { label: 'Compute Settings…', key: ',' },
  theme: { label: 'Light or Dark Theme', key: '' },
}

export type CommandName = keyof typeof COMMANDS

/** The detail of the event by which Electron's main process reaches the window. */
export type Command = { name: CommandName } | { open: string[] }

export const COMMAND_EVENT = 'gridscope-command'
