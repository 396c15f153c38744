// A session with a stand-in for its window, and a clock on which a time step can take as long as a test likes.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, expect, vi } from 'vitest'
import { editCase } from '../src/case/edit'
import { rectangleMesh } from '../src/mesh/generators'
import { Session } from '../src/session'
import { claimScratch } from '../src/session/scratch'
import { Simulation } from '../src/solver/simulation'
import { writeMeshFile } from '../src/storage/mesh-file'
import { gas } from './support'

const clock = { ahead: 0, secondsPerStep: 0 }

beforeEach(() => {
  const [now, step] = [performance.now.bind(performance), Simulation.prototype.step]
  performance.now = () => now() + clock.ahead
  Simulation.prototype.step = function (limit) {
    clock.ahead += 1000 * clock.secondsPerStep
    step.call(this, limit)
  }
  return () => {
    delete performance.now
    Simulation.prototype.step = step
  }
})
afterEach(() => void vi.restoreAllMocks())

/** It takes a handful of steps, and has one frame after the first. */
export const CASE = {
  mesh: { file: 'box.msh' },
  initial: [gas(1, 0, 0, 1), { where: 'x < 0.5', ...gas(1, 0, 0, 2) }],
  time: { end: 0.2, frames: 1 },
}

export function writeBox(path, cells) {
  const corners = [
    [0, 0],
    [1, 1],
  ]
  writeMeshFile(path, rectangleMesh(corners, cells))
  return path
}

/** A case file with its mesh beside it. */
export function writeCase(path, cells, changes = {}) {
  mkdirSync(dirname(path), { recursive: true })
  writeBox(join(dirname(path), 'box.msh'), cells)
  writeFileSync(path, JSON.stringify({ ...CASE, ...changes }))
  return path
}

export function valueOf({ value, fault }) {
  expect(fault).toBeUndefined()
  return value
}

/** One start of the app on the data in this folder. To crash it, just start another. */
export class TestWindow {
  complaints = []
  status = { kept: [] }

  constructor(folder) {
    this.scratch = claimScratch(join(folder, 'unsaved'))
    this.session = new Session(this.scratch.path)
    this.session.attach({
      draw: async () => {},
      report: (status) => void (this.status = status),
      reportStudy: (study) => void (this.study = study),
      reportSweep: (sweep) => void (this.sweep = sweep),
      busy: (activity) => {
        this.activity = activity
        if (activity) this.onActivity?.(activity)
      },
      complain: (fault) => void this.complaints.push(fault),
    })
  }

  async open(source) {
    const opened = valueOf(await this.session.open(typeof source === 'string' ? { path: source } : source))
    this.text = opened.text
    return opened
  }

  async recover() {
    const recovered = valueOf(await this.session.recover())
    this.text = recovered.opened?.text
    return recovered
  }

  edit(path, value) {
    return this.session.edit((this.text = editCase(this.text, path, value)))
  }

  step(seconds = 0) {
    clock.secondsPerStep = seconds
    const outcome = this.session.step()
    clock.secondsPerStep = 0
    return outcome
  }

  /** The first step takes this long, and the rest no time. */
  finish(seconds = 0) {
    for (let outcome = this.step(seconds); !outcome.fault && this.status.phase === 'paused';) outcome = this.step()
  }

  /** The runs that the window would ask about before it closed. */
  get unsaved() {
    const { runId, worthSaving, kept } = this.status
    return [{ id: runId, worthSaving }, ...kept].filter((run) => run.worthSaving).map(({ id }) => id)
  }
}
