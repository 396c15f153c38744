import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { NO_PROGRESS, type Frame } from '../../analysis/frame'
import type { Status, StudyStatus, SweepStatus } from '../../session/protocol'
import { connectSession, desktop } from '../desktop'
import { FrameReader } from '../frames'
import { paced } from '../pacing'
import { useShell } from './shell'

/** The window's side of the session: the frame on show, and how the run is doing. */
export const useRun = defineStore('run', () => {
  const shell = useShell()
  const status = shallowRef<Status>({ ...NO_PROGRESS, standing: 'current', kept: [] })
  const running = computed(() => status.value.phase === 'running')
  const shown = shallowRef<Frame>()
  const study = shallowRef<StudyStatus>()
  const sweep = shallowRef<SweepStatus>()

  const sweepState = computed(() => ({
    exists: sweep.value !== undefined,
    running: sweep.value?.running === true,
    askBeforeClosing: [sweep.value, status.value.hiddenRun].some((each) => each?.worthSaving),
  }))
  // Compared as text, because each change rebuilds the native menus.
  watch(
    () => JSON.stringify(sweepState.value),
    () => desktop.reflectSweep(sweepState.value),
    { immediate: true },
  )

  function connect(): ReturnType<typeof connectSession> {
    const reader = new FrameReader()
    return connectSession({
      draw: (frame) =>
        paced(
          () => (shown.value = reader.read(frame)),
          () => running.value,
        ),
      report: (next) => void (status.value = next),
      reportStudy: (next) => void (study.value = next),
      reportSweep: (next) => void (sweep.value = next),
      busy: (activity) => void (shell.activity = activity),
      complain: shell.complain,
    })
  }
  const session = shallowRef(connect())

  /** After the solver's process has been replaced. What was asked of the old one is never answered. */
  function reconnect(): void {
    shell.activity = study.value = sweep.value = undefined
    session.value = connect()
  }

  return {
    status,
    study,
    sweep,
    shown,
    mesh: computed(() => shown.value?.solution.space.mesh),
    running,
    exists: computed(() => status.value.phase !== 'ready'),
    lastFrame: computed(() => Math.max(0, status.value.timeline.frames.length - 1)),
    session: () => session.value,
    reconnect,
  }
})
