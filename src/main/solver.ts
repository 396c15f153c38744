import { type BirpcReturn, createBirpc } from 'birpc'
import { MessageChannelMain, utilityProcess, type UtilityProcess, type WebContents } from 'electron'
import { SESSION_PORT } from '../preload/bridge'
import type { SessionFiles } from '../session/protocol'
import { packagePath } from '../storage/installation'

/** A process that ends this often in a minute is not started again. */
const MOST_ENDS = 5

/** The utility process that reads, solves and writes, so that neither the window nor the menus ever wait. */
export class Solver {
  private process: { child: UtilityProcess; files: BirpcReturn<SessionFiles> }
  private ends: number[] = []
  private stopped = false

  constructor(
    private readonly scratch: string,
    private readonly onLost: (isReplaced: boolean) => void,
  ) {
    this.process = this.start()
  }

  get files(): BirpcReturn<SessionFiles> {
    return this.process.files
  }

  /** Gives the window a direct line, so that frames do not pass through the main process. */
  connect(window: WebContents): void {
    const { port1, port2 } = new MessageChannelMain()
    this.process.child.postMessage(SESSION_PORT, [port1])
    window.postMessage(SESSION_PORT, null, [port2])
  }

  stop(): void {
    this.stopped = true
    this.process.child.kill()
  }

  private start(): Solver['process'] {
    const child = utilityProcess.fork(packagePath('out', 'main', 'solver-process.cjs'), [this.scratch], {
      serviceName: 'Staggerflow solver',
    })
    const files = createBirpc<SessionFiles>(
      {},
      { post: (message) => child.postMessage(message), on: (receive) => child.on('message', receive), timeout: -1 },
    )
    child.once('exit', () => {
      if (this.stopped) return
      files.$close(new Error('The solver has stopped unexpectedly.'))
      this.ends = [...this.ends.filter((time) => Date.now() - time < 60_000), Date.now()]
      const isReplaced = this.ends.length < MOST_ENDS
      if (isReplaced) this.process = this.start()
      this.onLost(isReplaced)
    })
    return { child, files }
  }
}
