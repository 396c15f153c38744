import type { Frame } from '../analysis/frame'
import type { FrameMessage, Part } from '../session/protocol'

/** Puts frames together again. It holds the parts of the last one, and no others. */
export class FrameReader {
  private parts = new Map<number, unknown>()

  read({ frames, ...measures }: FrameMessage): Frame {
    const [before, now] = [this.parts, (this.parts = new Map<number, unknown>())]
    function resolve<Value>({ id, value }: Part<Value>): Value {
      now.set(id, value ?? now.get(id) ?? before.get(id))
      return now.get(id) as Value
    }
    const [own, ...comparisons] = frames.map(({ gas, stream, mesh, space, state, given, ...frame }): Frame => ({
      ...frame,
      comparisons: [],
      solution: {
        space: { ...resolve(space), mesh: resolve(mesh) },
        gas,
        stream,
        state: resolve(state),
        given: given && resolve(given),
      },
    }))
    return { ...own, ...measures, comparisons }
  }
}
