import { contain } from '../base/bugs'
import { type Fault, RunError } from '../base/errors'
import type { Doing } from './activities'
import type { Desk } from './desk'
import { reportOnMesh } from './mesh-report'
import type { EditAnswer, MeshReport } from './protocol'
import { Answers, type WantedJob } from './threads/deferring'

const CANCELLED: Fault = {
  message: 'Meshing was cancelled, so the view shows the mesh from before. Change the case, or press Run to mesh it.',
  path: ['mesh'],
}

/** Takes the window's edits. One that needs a new mesh waits for a thread, and the case stays as it was until then. */
export class Editor {
  /** It is refused once, so that the window's sending it again does not bring down one process after another. */
  suspectText?: string
  private answers = new Answers()
  private meshing?: { key: string; doing: Doing }
  /** An edit that a newer one has overtaken gets the answer of that one. */
  private waiting: ((answer: EditAnswer) => void)[] = []

  constructor(private readonly desk: Desk) {}

  edit(text: string): EditAnswer | Promise<EditAnswer> {
    const { openCase } = this.desk.workspace
    if (openCase) Object.assign(openCase, { isUnmeshed: false }).document.text = text
    return this.prepare() ?? new Promise((resolve) => this.waiting.push(resolve))
  }

  /** The case has gone. */
  abandon(): void {
    if (this.meshing) this.answer({})
  }

  /** Nothing, while a thread is at work on it. */
  private prepare(): EditAnswer | undefined {
    const { workspace, scratch } = this.desk
    let mesh: MeshReport | undefined
    const doing = this.desk.activities.begin('Updating the case…', false)
    const { value: wanted, fault } = contain(() => {
      const openCase = workspace.case
      const isSuspect = openCase.document.text === this.suspectText
      this.suspectText = undefined
      if (isSuspect) throw new RunError('The solver stopped while it was preparing this case; try fewer cells.')
      this.desk.note(true)
      const before = openCase.prepared
      const { wanted } = this.answers.try(() => openCase.prepare((source) => (mesh = reportOnMesh(source))))
      if (wanted) return wanted
      mesh = reportOnMesh(openCase.prepared.source, openCase.prepared, scratch)
      const leavesPoint = workspace.point !== undefined && openCase.prepared !== before
      if (leavesPoint) workspace.showPoint(undefined)
      this.desk.presenter.publish(workspace.recallRun() || leavesPoint || workspace.run === undefined)
    })
    if (wanted) this.mesh(wanted)
    const answer = wanted ? undefined : this.answer({ mesh, fault })
    doing.end()
    return answer
  }

  /** An edit that leaves the mesh alone does not make it begin again. */
  private mesh(job: WantedJob): void {
    if (this.meshing?.key === job.key) return
    const last = this.meshing
    const meshing = (this.meshing = { key: job.key, doing: this.desk.activities.begin(job.words) })
    last?.doing.cancel()
    last?.doing.end()
    void this.answers.fetch(job, meshing.doing.signal).then(
      () => this.meshing === meshing && this.prepare(),
      () => {
        if (this.meshing !== meshing) return
        this.desk.workspace.case.isUnmeshed = true
        this.desk.presenter.publish(false)
        this.answer({ fault: CANCELLED })
      },
    )
  }

  private answer({ mesh, fault }: Omit<EditAnswer, 'isSaved'>): EditAnswer {
    const { meshing } = this
    this.meshing = undefined
    this.answers = new Answers()
    meshing?.doing.cancel()
    meshing?.doing.end()
    this.desk.note()
    const answer = { isSaved: this.desk.workspace.openCase?.isSaved ?? false, mesh, fault }
    for (const resolve of this.waiting.splice(0)) resolve(answer)
    return answer
  }
}
