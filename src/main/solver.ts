import { setTimeout } from 'node:timers/promises'
import { type BirpcReturn, createBirpc } from 'birpc'
import { MessageChannelMain, utilityProcess, type UtilityProcess, type WebContents } from 'electron'
import { containAsync } from '../base/bugs'
import { RunError } from '../base/errors'
import { SESSION_PORT } from '../preload/bridge'
import type { GivenUp, SessionFiles } from '../session/protocol'
import { packagePath } from '../storage/installation'
import { log } from './log'

/** A process that ends this often in a minute is not started again. */
const MOST_ENDS = 5
/** A solver that does not answer must not keep the app from ending. What it leaves is recovered at the next start. */
const ENDING_MILLISECONDS = 10_000

const stopped = (): RunError => new RunError('The solver has stopped unexpectedly.')

/** The utility process that reads, solves and writes, so that neither the window nor the menus ever wait. */
export class Solver {
  private process: { child: UtilityProcess; files: BirpcReturn<SessionFiles> }
  private ends: number[] = []
  private isEnding = false

  constructor(
    private readonly scratch: string,
    private readonly onLost: (isReplaced: boolean) => void,
  ) {
    this.process = this.start()
  }

  get files(): BirpcReturn<SessionFiles> {
    if (this.process.files.$closed) throw stopped()
    return this.process.files
  }

  /** Gives the window a direct line, so that frames do not pass through the main process. */
  connect(window: WebContents): void {
    const { port1, port2 } = new MessageChannelMain()
    this.process.child.postMessage(SESSION_PORT, [port1])
    window.postMessage(SESSION_PORT, null, [port2])
  }

  async end(givenUp: GivenUp): Promise<void> {
    this.isEnding = true
    await Promise.race([containAsync(() => this.files.end(givenUp)), setTimeout(ENDING_MILLISECONDS)])
    this.process.child.kill()
  }

  private start(): Solver['process'] {
    const child = utilityProcess.fork(packagePath('out', 'main', 'solver-process.cjs'), [this.scratch], {
      serviceName: 'Staggerflow solver',
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    // Its bugs come this way, and so do its last words if it crashes.
    child.stderr?.on('data', (text: Buffer) => log.error('Solver:', String(text).trimEnd()))
    const files = createBirpc<SessionFiles>(
      {},
      { post: (message) => child.postMessage(message), on: (receive) => child.on('message', receive), timeout: -1 },
    )
    child.once('exit', (code) => {
      files.$close(stopped())
      if (this.isEnding) return
      log.error(`The solver’s process ended with code ${code}.`)
      this.ends = [...this.ends.filter((time) => Date.now() - time < 60_000), Date.now()]
      const isReplaced = this.ends.length < MOST_ENDS
      if (isReplaced) this.process = this.start()
      this.onLost(isReplaced)
    })
    return { child, files }
  }
}
