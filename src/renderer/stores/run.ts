import { defineStore } from 'pinia'
import { computed, markRaw, shallowRef } from 'vue'
import type { Errors } from '../../analysis/errors'
import type { Profile } from '../../analysis/profiles'
import type { Solution } from '../../analysis/solution'
import type { Mesh } from '../../mesh/mesh'
import type { Frame, Scene, Status, StudyStatus } from '../../runner/session/protocol'
import type { Primitive } from '../../solver/gas'
import { connectSession } from '../desktop'
import { useShell } from './shell'

export interface Shown {
  solution: Solution
  time: number
  /** Given in a steady case, which has no time. */
  steps?: number
  stream?: Primitive
  scheme: string
  exact?: Profile
  errors?: Errors
  comparisons: { label: string; solution: Solution }[]
}

/** The window's side of the session: the frame on show, and how the run is doing. */
export const useRun = defineStore('run', () => {
  const shell = useShell()
  const status = shallowRef<Status>({
    phase: 'ready',
    outdated: false,
    worthSaving: false,
    steps: 0,
    progress: 0,
    endTime: 1,
    history: [],
    frames: [],
  })
  const shown = shallowRef<Shown>()
  const study = shallowRef<StudyStatus>()
  const mesh = shallowRef<Mesh>()
  let scene: Scene | undefined

  async function draw(frame: Frame): Promise<void> {
    scene = frame.scene ?? scene
    mesh.value = frame.scene?.mesh ?? mesh.value
    if (!scene || !mesh.value) return
    const { space, otherSpaces, gas, scheme } = scene
    const onMesh = { mesh: mesh.value }
    const solution = { space: { ...space, ...onMesh }, gas, state: frame.state }
    const comparisons = frame.comparisons.map(({ label, state }, i) => ({
      label,
      solution: { space: { ...otherSpaces[i], ...onMesh }, gas, state },
    }))
    shown.value = {
      solution,
      time: frame.time,
      steps: frame.steps,
      stream: scene.stream,
      scheme,
      exact: frame.exact,
      errors: frame.errors,
      comparisons,
    }
    // A hidden window gets no animation frames, and so asks for no more of the solver's.
    await new Promise(requestAnimationFrame)
  }

  const session = connectSession({
    draw,
    report: (next) => (status.value = next),
    reportStudy: (next) => (study.value = next),
    busy: (activity) => (shell.activity = activity),
  })

  return {
    status,
    study,
    shown,
    mesh,
    running: computed(() => status.value.phase === 'running'),
    hasResult: computed(() => status.value.phase !== 'ready'),
    session: markRaw({
      examples: () => session.examples(),
      edit: (text: string) => session.edit(text),
      start: () => shell.settle(session.start()),
      step: () => shell.settle(session.step()),
      startStudy: (cells: number[]) => shell.settle(session.startStudy(cells)),
      stopStudy: () => session.stopStudy(),
      pause: () => session.pause(),
      reset: () => session.reset(),
      show: (frame: number | undefined) => shell.settle(session.show(frame)),
    }),
  }
})
