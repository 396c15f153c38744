import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

/** Below this, a collection costs more time than the memory is worth. */
const LEAST_CELLS = 200_000

/** Frees what setting up a large run left behind. A step allocates nothing, so nothing else would prompt that. */
export function collectGarbage(cells: number): void {
  if (cells < LEAST_CELLS) return
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc') as () => void
  // The second waits until the first has swept its buffers.
  collect()
  collect()
}
