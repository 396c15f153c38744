import { setImmediate } from 'node:timers/promises'

/** How long work goes on before the session listens for Pause again, and how often it reports. */
const SLICE_MILLISECONDS = 20
const REPORT_MILLISECONDS = 150

/** Repeats `work` until it returns false, with a report now and then and at the end. */
export async function inSlices(work: (milliseconds: number) => boolean, report: () => void): Promise<void> {
  let reported = performance.now()
  for (await setImmediate(); work(SLICE_MILLISECONDS); await setImmediate()) {
    if (performance.now() - reported < REPORT_MILLISECONDS) continue
    report()
    reported = performance.now()
  }
  report()
}
