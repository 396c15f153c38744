// All that the session can have done on another thread. What goes in and what comes out is plain data.
import { parentPort } from 'node:worker_threads'
import type { ViewSpec } from '../../case/view'
import { writeExport } from '../../export'
import type { ExportRequest, FigureRequest } from '../../export/request'
import { writeMeshFile } from '../../storage/mesh-file'
import { pictureOf, rangesAt } from '../outputs'
import { type Snapshot, sourceOf } from '../snapshot'
import type { Reply } from './messages'
import { READING_JOBS } from './reading-jobs'
import { SWEEP_JOBS } from './sweep-jobs'

let reported: number | undefined

async function reportProgress(share: number): Promise<void> {
  const done = Math.floor(100 * share) / 100
  if (done !== reported) parentPort?.postMessage({ done: (reported = done) } satisfies Reply)
}

export const JOBS = {
  ...READING_JOBS,
  ...SWEEP_JOBS,
  writeMeshFile,
  writeExport: (path: string, request: ExportRequest, snapshot: Snapshot, view: ViewSpec) =>
    writeExport(path, request, sourceOf(snapshot), view, reportProgress),
  picture: (request: FigureRequest, snapshot: Snapshot, view: ViewSpec) => pictureOf(request, sourceOf(snapshot), view),
  ranges: (snapshot: Snapshot, view: ViewSpec, index: number) => rangesAt(sourceOf(snapshot), view, index),
}

export type Jobs = typeof JOBS
