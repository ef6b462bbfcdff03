import { fromFailure, type Failure } from '../src-main/errors'
import { unpack } from '../src-main/grid/pack'

async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(`/api/${path}`, { ...init, headers: { 'Gridscope-Window': '1' } }).catch(
    () => {
      throw new Error('Gridscope is no longer running, or a file could not be read. Start it again.')
    },
  )
  if (response.headers.get('Content-Type')?.includes('json'))
    throw fromFailure((await response.json()) as Failure)
  if (!response.ok) throw new Error(await response.text())
  return response
}

const unpacked = async <T>(response: Promise<Response>): Promise<T> =>
  unpack<T>(new Uint8Array(await (await response).arrayBuffer()))

const posted = (path: string, body: unknown = {}): Promise<Response> =>
  request(path, { method: 'POST', body: JSON.stringify(body) })

export const get = <T>(path: string): Promise<T> => unpacked(request(path))

export const post = <T = null>(path: string, body?: unknown): Promise<T> => unpacked(posted(path, body))

export interface ChosenFile {
  /** With its folders, if a folder was chosen. */
  name: string
  file: File
}

/** Sends files that belong together, and returns a handle for each file or top folder. */
export async function upload(files: ChosenFile[]): Promise<string[]> {
  const batch = await post<string>('batches')
  const handles = new Set<string>()
  for (const { name, file } of files)
    handles.add(
      await unpacked(
        request(`batches/${batch}?name=${encodeURIComponent(name)}`, { method: 'PUT', body: file }),
      ),
    )
  return [...handles]
}

export function saveAs(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(content),
    download: name,
  })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

export const saveSvg = (name: string, svg: string): void =>
  saveAs(`${name}.svg`, new Blob([svg], { type: 'image/svg+xml' }))

/** Asks for a file and hands it to the user. */
export async function download(path: string, body?: unknown): Promise<void> {
  const response = await posted(path, body)
  const name = response.headers.get('Content-Disposition')?.split("''")[1] ?? 'gridscope'
  saveAs(decodeURIComponent(name), await response.blob())
}

export const fetchText = async (path: string, body?: unknown): Promise<string> =>
  (await posted(path, body)).text()
