import { promiseTimeout } from '@vueuse/core'

/** Two refreshes of a 60 Hz display, which is the least that a frame can be seen to take. */
const IDLE_MILLISECONDS = 34
const REST_PER_WORK = 4
const MOST_REST = 400

const nextRefresh = (): Promise<number> => new Promise(requestAnimationFrame)

/**
 * Shows a frame, and resolves when the window is ready for the next. Without a graphics card, drawing takes the
 * solver's cores, so while it runs a slow frame is followed by a rest.
 */
export async function paced(show: () => void, isSolving: () => boolean): Promise<void> {
  const start = performance.now()
  show()
  await nextRefresh()
  if (!isSolving()) return
  // The frame is painted between these two refreshes.
  await nextRefresh()
  const work = performance.now() - start - IDLE_MILLISECONDS
  if (work > 0) await promiseTimeout(Math.min(MOST_REST, REST_PER_WORK * work))
}
