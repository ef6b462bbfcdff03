import { onTestFinished, vi } from 'vitest'
import { unpack } from '../../src-main/grid/columns/pack'
import { createHandler } from '../../src-main/workspace/handler'
import type { WorkspaceState } from '../../src-main/workspace/protocol'
import { Workspace, type WorkspaceSettings } from '../../src-main/workspace/workspace'
import { scratch } from './cli'

/** A workspace, worked through its routes as the window does. It is disposed of when the test ends. */
export function openWorkspace({ home = scratch(), ...settings }: WorkspaceSettings & { home?: string } = {}) {
  vi.stubEnv('GRIDSCOPE_HOME', home)
  const workspace = new Workspace({ threads: 1, ...settings })
  onTestFinished(() => workspace.dispose())
  const handler = createHandler(workspace)
  async function send(path: string, init?: RequestInit) {
    const response = await handler(new Request(`http://app/api/${path}`, init))
    if (!response.ok) throw new Error((await response.json()).message)
    return response
  }
  const file = (path: string, body: unknown = {}) =>
    send(path, { method: 'POST', body: JSON.stringify(body) })
  const unpacked = async <T>(response: Promise<Response>) =>
    unpack<T>(new Uint8Array(await (await response).arrayBuffer()))
  const get = <T>(path: string) => unpacked<T>(send(path))
  const post = <T = number>(path: string, body?: unknown) => unpacked<T>(file(path, body))
  async function upload(files: Record<string, string | Uint8Array<ArrayBuffer>>) {
    const batch = await post('batches')
    const handles: string[] = []
    for (const [name, body] of Object.entries(files))
      handles.push(await unpacked(send(`batches/${batch}?name=${name}`, { method: 'PUT', body })))
    return handles
  }
  return {
    workspace,
    home,
    send,
    get,
    post,
    file,
    upload,
    state: () => get<Required<WorkspaceState>>('state'),
    open: (...paths: string[]) =>
      post('open', { handles: paths.map((path) => workspace.files.register(path)) }),
    run: (study: string, values = {}, seed?: number) => post('studies', { study, values, seed }),
  }
}
