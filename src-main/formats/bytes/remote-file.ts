import { InputError } from '../../errors'
import { option, phrase } from '../../messages'

/** Gives a file's size and up to `length` of its bytes. */
type RemoteReader = (uri: string, start: number, length: number) => { size: number; bytes: Uint8Array }

let reader: RemoteReader | undefined

export const isUri = (input: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(input)

/** Only a Spark executor sets this; nowhere else can a URI be read. */
export function readUrisWith(given: RemoteReader): void {
  reader = given
}

export const readRemote: RemoteReader = (uri, start, length) => {
  if (reader) return reader(uri, start, length)
  throw new InputError(
    'A URI is read by a cluster’s executors, not by this machine.',
    phrase`Add ${option('cluster')}, or give a path.`,
    { file: uri },
  )
}
