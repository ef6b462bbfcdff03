import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { Cancelled, ClusterError } from '../../errors'
import { packagePath } from '../../package-root'
import { diagnose } from './diagnose'
import { frameChunks, framesOf, type Frame } from './frames'
import { driverPython, isOnThisMachine } from './settings'

export interface ClusterStatus {
  executors: number
  cores: number
  spark: string
  python: string
  java: string
  node: string
}

type Reply = { id: number; error?: string } & Record<string, unknown>

const LOG_KEPT = 20_000
const STOP_SECONDS = 10

/** The PySpark driver, as a child process. It stops Spark and exits when its input closes, even if we crash. */
export class Driver {
  /** Why it can serve no more requests. */
  failure?: Error
  private readonly child: ChildProcessWithoutNullStreams
  private readonly waiting = new Map<
    number,
    { resolve(frame: Frame<Reply>): void; reject(error: Error): void }
  >()
  private readonly exited: Promise<void>
  private log = ''
  private requests = 0

  constructor(master: string, settings: Record<string, string>) {
    const python = driverPython(settings)
    const local = isOnThisMachine(master)
    const env = {
      ...process.env,
      PYTHONDONTWRITEBYTECODE: '1',
      ...(local && { SPARK_LOCAL_IP: '127.0.0.1' }),
    }
    this.child = spawn(python, [packagePath('resources/spark/driver.py')], { env, windowsHide: true })
    this.child.stdin.on('error', () => {})
    this.child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.log = (this.log + text).slice(-LOG_KEPT)
      if (process.env.GRIDSCOPE_DEBUG) process.stderr.write(text)
    })
    this.child.on('error', () =>
      this.fail(
        new ClusterError(
          `Python (${python}) cannot be started.`,
          'Install Python with PySpark, or name one in PYSPARK_DRIVER_PYTHON.',
        ),
      ),
    )
    this.exited = new Promise((resolve) => {
      this.child.on('close', () => {
        this.fail(diagnose('The driver stopped.', this.log))
        resolve()
      })
    })
    this.listen().catch(() => {})
  }

  /** Sends a message that has no answer. */
  tell(header: object, blobs?: Uint8Array[][]): void {
    this.child.stdin.cork()
    for (const chunk of frameChunks(header, blobs)) this.child.stdin.write(chunk)
    this.child.stdin.uncork()
  }

  /** Sends a request, and waits for its answer. Aborting cancels the request's Spark job. */
  ask<Answer>(header: object, blobs: Uint8Array[][], signal: AbortSignal): Promise<Frame<Answer>> {
    const id = ++this.requests
    const cancel = (): void => {
      this.tell({ type: 'cancel', id })
      this.waiting.get(id)?.reject(new Cancelled())
    }
    return new Promise<Frame<unknown>>((resolve, reject) => {
      if (this.failure || signal.aborted) throw this.failure ?? new Cancelled()
      this.waiting.set(id, { resolve, reject })
      signal.addEventListener('abort', cancel)
      this.tell({ ...header, id }, blobs)
    }).finally(() => {
      this.waiting.delete(id)
      signal.removeEventListener('abort', cancel)
    }) as Promise<Frame<Answer>>
  }

  async stop(): Promise<void> {
    this.fail(new Cancelled())
    this.child.stdin.end()
    const killTimer = setTimeout(() => this.child.kill('SIGKILL'), 1000 * STOP_SECONDS)
    await this.exited
    clearTimeout(killTimer)
  }

  private async listen(): Promise<void> {
    for await (const frame of framesOf<Reply>(this.child.stdout)) {
      const { id, error } = frame.header
      // The reason is often on standard error, which arrives a moment later.
      if (error !== undefined) setTimeout(() => this.waiting.get(id)?.reject(diagnose(error, this.log)), 100)
      else this.waiting.get(id)?.resolve(frame)
    }
  }

  private fail(error: Error): void {
    this.failure ??= error
    for (const { reject } of this.waiting.values()) reject(this.failure)
  }
}
