import type { Snapshot, Still } from '../analysis/frame'
import type { Frame, Part } from '../session/protocol'

/** Puts frames together again. It holds the parts of the last one, and no others. */
export class FrameReader {
  private parts = new Map<number, unknown>()

  read({ stills, ...measures }: Frame): Snapshot {
    const [before, now] = [this.parts, (this.parts = new Map<number, unknown>())]
    function resolve<Value>({ id, value }: Part<Value>): Value {
      now.set(id, value ?? now.get(id) ?? before.get(id))
      return now.get(id) as Value
    }
    const [own, ...comparisons] = stills.map(({ gas, mesh, space, state, ...still }): Still => ({
      ...still,
      solution: { space: { ...resolve(space), mesh: resolve(mesh) }, gas, state: resolve(state) },
    }))
    return { ...own, ...measures, comparisons }
  }
}
