import { promiseTimeout, until } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { useRun } from './run'
import { useShell } from './shell'

/** A run plays in about five seconds, at 10 to 30 frames a second. */
export function framesPerSecond(frames: number): number {
  return Math.max(10, Math.min(30, Math.round(frames / 5)))
}

/** Which stored frame is on show. */
export const usePlayback = defineStore('playback', () => {
  const run = useRun()
  /** Stands for one playing, from its start to its stop. */
  const turn = shallowRef<object>()
  const frame = computed(() => run.status.shownFrame ?? run.lastFrame)
  watch(
    () => run.status.runId,
    () => (turn.value = undefined),
  )

  /** At the last frame, the view follows the run. */
  async function show(wanted: number): Promise<void> {
    turn.value = undefined
    await useShell().settle(run.session().show(wanted >= run.lastFrame ? undefined : wanted, false))
  }

  async function toggle(): Promise<void> {
    if (turn.value) return show(frame.value)
    const own = (turn.value = {})
    for (let next = frame.value >= run.lastFrame ? 0 : frame.value; turn.value === own; next++) {
      if (next >= run.lastFrame) return show(next)
      const [before, pause] = [run.shown, promiseTimeout(1000 / framesPerSecond(run.lastFrame))]
      const { fault } = await run.session().show(next, true)
      if (fault) useShell().complain(fault)
      else await Promise.all([pause, until(() => run.shown).not.toBe(before, { timeout: 5000 })])
    }
  }

  return { frame, isPlaying: computed(() => turn.value !== undefined), show, toggle }
})
