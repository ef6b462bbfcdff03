import { packagePath } from '../../package-root'
import { Driver, type ClusterStatus } from './driver'
import { checkReachable, isOnThisMachine, sparkSettings } from './settings'

export interface Session {
  driver: Driver
  /** The ids of the arrays that the driver holds, the least recently used first. */
  broadcast: Set<string>
}

/** One driver serves job after job; if it has failed, the next job starts another. */
export class Connection {
  private readonly settings: ReturnType<typeof sparkSettings>
  private driver?: Driver
  private connecting?: Promise<Session>

  /** `cores` is a guess until the cluster has said how many it has. */
  constructor(
    private readonly master: string,
    conf: string[],
    public cores: number,
  ) {
    this.settings = sparkSettings(master, conf)
  }

  async session(signal: AbortSignal): Promise<Session> {
    this.connecting ??= this.start(signal)
    const attempt = this.connecting
    const session = await attempt.catch((error: unknown) => {
      if (this.connecting === attempt) this.connecting = undefined
      throw error
    })
    if (!session.driver.failure) return session
    if (this.connecting === attempt) this.connecting = undefined
    return this.session(signal)
  }

  async stop(): Promise<void> {
    await this.driver?.stop()
  }

  private async start(signal: AbortSignal): Promise<Session> {
    const { master, settings } = this
    await this.stop()
    await checkReachable(master)
    const driver = new Driver(master, settings)
    this.driver = driver
    const request = {
      type: 'connect',
      settings,
      bundle: packagePath('out/main'),
      samePython: isOnThisMachine(master),
    }
    const { header } = await driver.ask<ClusterStatus>(request, [], signal).catch(async (error: unknown) => {
      await driver.stop()
      throw error
    })
    this.cores = header.cores
    return { driver, broadcast: new Set() }
  }
}
