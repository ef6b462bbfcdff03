// The long-lived Node process beside each Spark Python worker. gridscope_executor.py feeds it frames, one part at a time.
import { readSync, writeSync } from 'node:fs'
import type { NumberArray } from '../../engine/arrays'
import { InputError } from '../../errors'
import { readUrisWith } from '../../formats/bytes/remote-file'
import { packChunks, unpack } from '../../grid/columns/pack'
import runTask from '../task-thread'
import { joinValue } from './broadcast'
import { frameChunks, frameReader, type Frame } from './frames'

type Request =
  { type: 'array'; id: string } | { type: 'share'; keep: string[] } | { type: 'run'; task: string }

function receive<Header>(): Frame<Header> {
  const reader = frameReader<Header>()
  for (let step = reader.next(); ; step = reader.next()) {
    if (step.done) return step.value
    for (let filled = 0; filled < step.value.length;) {
      const read = readSync(0, step.value, filled, step.value.length - filled, null)
      if (read === 0) process.exit()
      filled += read
    }
  }
}

function send(header: object, ...blobs: Uint8Array[][]): void {
  for (const chunk of frameChunks(header, blobs))
    for (let sent = 0; sent < chunk.length;) sent += writeSync(1, chunk, sent)
}

readUrisWith((uri, start, length) => {
  send({ type: 'read', uri, start, length })
  const { header, blobs } = receive<{ size: number; error?: string }>()
  if (header.error)
    throw new InputError(`The executors cannot read it (${header.error}).`, 'Check the URI.', { file: uri })
  return { size: header.size, bytes: blobs[0] }
})

async function serve(): Promise<never> {
  const arrays = new Map<string, NumberArray>()
  let current = { sharedId: 0, shared: {} }

  send({ type: 'ready', version: process.versions.node })
  for (;;) {
    const { header, blobs } = receive<Request>()
    if (header.type === 'array') arrays.set(header.id, unpack(blobs[0]))
    else if (header.type === 'share') {
      for (const id of arrays.keys()) if (!header.keep.includes(id)) arrays.delete(id)
      current = { sharedId: current.sharedId + 1, shared: joinValue(blobs[0], arrays) }
    } else {
      const reply = await runTask({ task: header.task, ...current, part: unpack(blobs[0]) })
      send({ type: 'output' }, packChunks(reply))
    }
  }
}

void serve()
