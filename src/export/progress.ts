// How a long export tells how far it is, which is also where it can be stopped.
import type { FigureName, ViewSpec } from '../case/view'
import { spanOf } from '../figures/profile-figure'
import { xtPoints } from '../figures/xt-figure'
import type { ExportSource } from './source'

/** Called between the parts of a long export, with the share that is done. It may throw to stop the export. */
export type Progress = (done: number) => Promise<void>

const [STEP_MILLISECONDS, STEP_CHARACTERS] = [100, 1 << 18]

/** The progress of a part of the work, which lies between these shares of the whole. */
export function partOf(progress: Progress | undefined, from: number, to: number): Progress | undefined {
  return progress && ((done) => progress(from + done * (to - from)))
}

/** Makes all of a text before any of it is written, so that a stop leaves no file. `shareOf` says how far that is. */
export async function gathered(
  pieces: Iterable<string>,
  shareOf: (made: { pieces: number; characters: number }) => number,
  progress?: Progress,
): Promise<Iterable<Uint8Array | string>> {
  if (!progress) return pieces
  const [chunks, made] = [[] as Uint8Array[], { pieces: 0, characters: 0 }]
  let [text, due] = ['', performance.now() + STEP_MILLISECONDS]
  for (const piece of pieces) {
    text += piece
    made.pieces++
    made.characters += piece.length
    if (text.length < STEP_CHARACTERS && performance.now() < due) continue
    chunks.push(Buffer.from(text))
    await progress(Math.min(1, shareOf(made)))
    ;[text, due] = ['', performance.now() + STEP_MILLISECONDS]
  }
  return [...chunks, text]
}

/** Two figures read every frame. The run remembers what is read here, a little at a time. */
export async function readAhead(
  figure: FigureName,
  { stored }: ExportSource,
  view: ViewSpec,
  progress?: Progress,
): Promise<void> {
  if (!stored || !progress) return
  const isXt = figure === 'xt' && stored.folder.mesh.dimension === 1
  const points = isXt ? xtPoints(spanOf(stored.frame(), view)) : figure === 'points' ? view.points : undefined
  if (!points?.length) return
  // A trace that grows no more is whole.
  for (let known = 0; ;) {
    const { length } = stored.trace(view, points, STEP_MILLISECONDS).rows
    if (length <= known) return
    await progress(Math.min(1, (known = length) / stored.folder.frames.length))
  }
}
