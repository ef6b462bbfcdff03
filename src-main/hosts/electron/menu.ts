import type { MenuItemConstructorOptions } from 'electron'
import { COMMANDS, type CommandName } from '../../results/commands'

const SEPARATOR = { type: 'separator' } as const

export function menuTemplate(send: (name: CommandName) => void): MenuItemConstructorOptions[] {
  const item = (name: CommandName): MenuItemConstructorOptions => {
    const { label, key } = COMMANDS[name]
    return { id: name, label, accelerator: key ? `CmdOrCtrl+${key}` : undefined, click: () => send(name) }
  }
  const onMac = process.platform === 'darwin'
  return [
    ...(onMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('open-files'),
        item('open-folder'),
        SEPARATOR,
        item('save'),
        item('save-as'),
        item('report'),
        SEPARATOR,
        item('close'),
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Grid',
      submenu: [item('find'), item('run'), item('undo'), item('redo'), SEPARATOR, item('compute')],
    },
    {
      label: '&View',
      submenu: [
        item('theme'),
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        SEPARATOR,
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    ...(onMac ? [] : [{ role: 'help', submenu: [{ role: 'about' }] } satisfies MenuItemConstructorOptions]),
  ]
}
