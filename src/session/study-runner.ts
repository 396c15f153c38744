import { contain } from '../base/bugs'
import type { Case } from '../case/schema'
import { ConvergenceStudy } from '../run/convergence'
import type { StudyStatus } from './protocol'
import { inSlices } from './slices'

/** Runs one convergence study at a time, beside whatever else the session is doing. */
export class StudyRunner {
  private study?: ConvergenceStudy

  constructor(private readonly report: (status: StudyStatus | undefined) => void) {}

  start(spec: Case, cells: number[]): void {
    const study = new ConvergenceStudy(spec, cells)
    this.stop()
    this.study = study
    let failure: string | undefined
    const isRunning = (): boolean => !study.isOver && failure === undefined
    const report = (): void => {
      if (this.study === study)
        this.report({ running: isRunning(), progress: study.progress, result: study.result, failure })
    }
    report()
    void inSlices((milliseconds) => {
      failure = contain(() => study.advance(milliseconds)).fault?.message
      return isRunning()
    }, report)
  }

  /** The rows so far stay on show. */
  stop(): void {
    this.study?.dispose()
  }

  clear(): void {
    this.stop()
    this.study = undefined
    this.report(undefined)
  }
}
