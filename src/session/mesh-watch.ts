import { containAsync } from '../base/bugs'
import type { LinkedMesh } from './linked-mesh'

const LOOK_MILLISECONDS = 500

/** Looks at whichever mesh file is the case's, for as long as the process lives. An example's or a run's is left alone. */
export function watchMesh(current: () => LinkedMesh | undefined, onWritten: () => void): void {
  async function look(): Promise<void> {
    const linked = current()
    if (linked && !linked.borrowed && (await linked.look())) onWritten()
  }
  setTimeout(() => void containAsync(look).then(() => watchMesh(current, onWritten)), LOOK_MILLISECONDS).unref()
}
