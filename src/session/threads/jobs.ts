// All that the session can have done on another thread. What goes in and what comes out is plain data.
import { writeExport } from '../../export'
import type { ExportRequest, FigureRequest } from '../../export/request'
import type { ViewSpec } from '../../case/view'
import { writeMeshFile } from '../../storage/mesh-file'
import { pictureOf, rangesAt } from '../outputs'
import { type Snapshot, sourceOf } from '../snapshot'
import { READING_JOBS } from './reading-jobs'

/** `report` takes the share of the job that is done. */
export function jobsOf(report: (done: number) => void) {
  return {
    ...READING_JOBS,
    writeMeshFile,
    writeExport: (path: string, request: ExportRequest, snapshot: Snapshot, view: ViewSpec) =>
      writeExport(path, request, sourceOf(snapshot), view, async (done) => report(done)),
    picture: (request: FigureRequest, snapshot: Snapshot, view: ViewSpec) =>
      pictureOf(request, sourceOf(snapshot), view),
    ranges: (snapshot: Snapshot, view: ViewSpec, index: number) => rangesAt(sourceOf(snapshot), view, index),
  }
}

export type Jobs = ReturnType<typeof jobsOf>
