import type { Frame } from '../analysis/frame'
import type { Solution } from '../analysis/solution'
import { referenceStream } from '../analysis/stream'
import { measured } from '../export/source'
import type { PreparedCase } from '../run/prepare'
import { DEGREES, describeScheme } from '../solver/scheme'

/** A case's initial state, as the window shows it before there is a run. */
export function previewOf(prepared: PreparedCase): Frame {
  const { problem, exact } = prepared
  const frame = {
    label: describeScheme(problem.scheme),
    solution: { ...initialSolution(prepared), stream: referenceStream(problem) },
    time: 0,
    steps: problem.steady ? 0 : undefined,
    units: prepared.spec.units,
    comparisons: [],
  }
  return measured(frame, exact, false)
}

/** A uniform gas, which is what a freshly opened mesh has, is shown by constants: a fifth as much to send and to sample. */
function initialSolution({ problem: { space, gas, mesh, cellCount, startsUniform }, initial }: PreparedCase): Solution {
  if (!startsUniform || initial.composition) return { space, gas, state: initial }
  const everywhere = ([value]: Float64Array): Float64Array => new Float64Array(cellCount).fill(value)
  return {
    space: {
      mesh,
      revolution: space.revolution,
      degrees: DEGREES.FV,
      cellNodes: new Int32Array(cellCount),
      nodeCount: 1,
    },
    gas,
    state: {
      density: everywhere(initial.density),
      energy: everywhere(initial.energy),
      velocity: initial.velocity.slice(0, mesh.dimension),
    },
  }
}
