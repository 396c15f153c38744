import type { Convergence, MeshSequence } from '../analysis/convergence'
import { contain } from '../base/bugs'
import { ConvergenceStudy } from '../run/convergence'
import type { MeshedCase } from '../run/prepare'
import type { Desk } from './desk'
import type { OpenCase } from './open-case'
import type { StudyStatus } from './protocol'
import { inSlices } from './slices'

/** Runs one convergence study at a time, beside whatever else the session is doing. */
export class StudyRunner {
  /** The last that was carried to its end, and the case that it was made for. */
  private finished?: { result: Convergence; of: MeshedCase }
  private study?: ConvergenceStudy

  constructor(private readonly desk: Desk) {}

  start({ prepared, meshFile }: OpenCase, sequence: MeshSequence): void {
    // The mesh as it is now, even if its file is read again while the study runs.
    const study = new ConvergenceStudy(prepared.spec, sequence, { file: meshFile?.source, starts: prepared.starts })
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
      if (study.isComplete && this.study === study) {
        this.finished = { result: study.result, of: prepared }
        this.keep()
      }
      return isRunning()
    }, report)
  }

  /** The rows so far stay on show. */
  stop(): void {
    this.study?.dispose()
  }

  /** `stored` is the study that has come with a run. */
  clear(stored?: Convergence): void {
    this.stop()
    this.study = this.finished = undefined
    this.report(stored && { running: false, progress: 1, result: stored })
  }

  /** The study may come before the run of its case, or after it. */
  keep(): void {
    if (this.finished) this.desk.workspace.keepStudy(this.finished.result, this.finished.of)
  }

  private report(status: StudyStatus | undefined): void {
    this.desk.presenter.view?.reportStudy(status)
  }
}
