import { mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { type BirpcReturn, createBirpc } from 'birpc'
import { app, MessageChannelMain, utilityProcess, type UtilityProcess, type WebContents } from 'electron'
import { SESSION_PORT } from '../preload/bridge'
import { packagePath } from '../runner/installation'
import type { SessionFiles } from '../runner/session/protocol'

/** The utility process that reads, solves and writes, so that neither the window nor the menus ever wait. */
export class Solver {
  readonly files: BirpcReturn<SessionFiles>
  private readonly child: UtilityProcess
  private readonly scratch = mkdtempSync(join(app.getPath('temp'), 'staggerflow-'))
  private stopped = false

  constructor(onLost: () => void) {
    const child = utilityProcess.fork(packagePath('out', 'main', 'solver-process.cjs'), [this.scratch], {
      serviceName: 'Staggerflow solver',
    })
    this.child = child
    this.files = createBirpc<SessionFiles>(
      {},
      { post: (message) => child.postMessage(message), on: (receive) => child.on('message', receive), timeout: -1 },
    )
    child.once('exit', () => {
      this.files.$close(new Error('The solver has stopped unexpectedly.'))
      if (!this.stopped) onLost()
    })
  }

  /** Gives the window a direct line, so that frames do not pass through the main process. */
  connect(window: WebContents): void {
    const { port1, port2 } = new MessageChannelMain()
    this.child.postMessage(SESSION_PORT, [port1])
    window.postMessage(SESSION_PORT, null, [port2])
  }

  stop(): void {
    this.stopped = true
    this.child.kill()
    // The process may be finishing a frame as it ends.
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 })
  }
}
