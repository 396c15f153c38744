// The entry point of a thread that helps a kernel, or that solves a point of a sweep.
import { writeSync } from 'node:fs'
import { workerData } from 'node:worker_threads'
import { stackOf } from '../base/bugs'
import { type HelperBrief, instantiate } from '../solver/kernel/instance'
import { Lifeline } from '../solver/kernel/lifeline'
import type { PointBrief } from './sweep/point'

function help(brief: HelperBrief): void {
  const lifeline = new Lifeline(brief.lifeline)
  const kernel = instantiate(brief, lifeline)

  process.on('exit', () => lifeline.cut())
  try {
    kernel.help(brief.thread)
  } catch (error) {
    // Directly, because a thread's console goes through the main thread, which is waiting.
    if (!lifeline.isCut) writeSync(2, `${stackOf(error)}\n`)
  }
}

const brief = workerData as HelperBrief | PointBrief
if ('lifeline' in brief) help(brief)
else void import('./sweep/point').then(({ servePoint }) => servePoint(brief))
