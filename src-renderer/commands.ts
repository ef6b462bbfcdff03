import { COMMAND_EVENT, COMMANDS, type Command, type CommandName } from '../src-main/results/commands'
import { session } from './state/session.svelte'

export function perform(name: CommandName): void {
  if (document.querySelector('dialog[open]')) return
  const control = document.querySelector<HTMLElement>(`[data-command=${name}]`)
  control?.focus()
  control?.click()
}

/** Obeys Electron's menu, and gives its shortcuts to the browser too. `ready` is the session's start. */
export function listenForCommands(ready: Promise<unknown>): void {
  addEventListener(COMMAND_EVENT, async (event) => {
    const command = (event as CustomEvent<Command>).detail
    if ('name' in command) return perform(command.name)
    await ready
    await session.openHandles(command.open)
  })
  // Electron's menu takes these keys itself.
  if (location.protocol !== 'http:') return
  addEventListener('keydown', (event) => {
    const pressed = `${event.shiftKey ? 'Shift+' : ''}${event.key}`.toLowerCase()
    const name = (Object.keys(COMMANDS) as CommandName[]).find(
      (name) => COMMANDS[name].key.toLowerCase() === pressed,
    )
    if (!name || !(event.ctrlKey || event.metaKey)) return
    event.preventDefault()
    perform(name)
  })
}
