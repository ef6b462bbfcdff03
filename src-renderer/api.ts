import { fromFailure, type Failure } from '../src-main/errors'
import { unpack } from '../src-main/grid/columns/pack'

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

async function unpackReply<T>(reply: Promise<Response>): Promise<T> {
  const response = await reply
  return unpack<T>(new Uint8Array(await response.arrayBuffer()))
}

export const postForFile = (path: string, body: unknown = {}): Promise<Response> =>
  request(path, { method: 'POST', body: JSON.stringify(body) })

export const get = <T>(path: string): Promise<T> => unpackReply(request(path))

export const post = <T = null>(path: string, body?: unknown): Promise<T> =>
  unpackReply(postForFile(path, body))

export interface ChosenFile {
  /** The file's name, with its folders if a folder was chosen. */
  name: string
  file: File
}

/** Files are sent in slices, since Electron holds a request's whole body in memory. */
const SLICE_BYTES = 32 * 2 ** 20

/** Sends files that belong together, and returns a handle for each file or top folder. */
export async function upload(files: ChosenFile[]): Promise<string[]> {
  const batch = await post<string>('batches')
  const handles = new Set<string>()
  for (const { name, file } of files)
    for (let offset = 0; offset === 0 || offset < file.size; offset += SLICE_BYTES) {
      const route = `batches/${batch}?name=${encodeURIComponent(name)}&offset=${offset}&size=${file.size}`
      // Electron cannot send an empty blob.
      const body = file.size > 0 ? file.slice(offset, offset + SLICE_BYTES) : undefined
      handles.add(await unpackReply(request(route, { method: 'PUT', body })))
    }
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

/** A picture has this many pixels for each of the drawing's, so that it prints sharply. */
const PNG_SCALE = 2

export async function savePng(name: string, svg: string): Promise<void> {
  const image = new Image()
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`
  await image.decode()
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height)
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height)
  saveAs(`${name}.png`, await canvas.convertToBlob({ type: 'image/png' }))
}

/** Asks for a file and hands it to the user. */
export async function download(path: string, body?: unknown): Promise<void> {
  const response = await postForFile(path, body)
  const name = response.headers.get('Content-Disposition')?.split("''")[1] ?? 'gridscope'
  saveAs(decodeURIComponent(name), await response.blob())
}

export const fetchText = async (path: string, body?: unknown): Promise<string> =>
  (await postForFile(path, body)).text()
