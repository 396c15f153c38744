import { coordinateAt } from '../mesh/mesh'
import type { Discretization } from './discretization'
import { primitive, soundSpeed, speedSquared } from './gas'

/** What the conditions prescribe at one time. */
export interface BoundaryValues {
  /** Density, both velocity components and pressure at each point of each face; 0 where nothing is prescribed. */
  states: Float64Array
  /** The least time in which a wave of a given state crosses the cell that it enters. */
  crossingTime: number
}

/** Evaluates the conditions, and does so only once unless they vary in time. */
export function boundaryValuesOf(problem: Discretization): (time: number) => BoundaryValues {
  const varies = problem.patches.some(({ condition }) => 'varies' in condition && condition.varies)
  let last = { time: 0, values: evaluate(problem, 0) }
  return (time) => {
    if (varies && time !== last.time) last = { time, values: evaluate(problem, time) }
    return last.values
  }
}

function evaluate({ mesh, gas, patches, boundary, element, geometry }: Discretization, time: number): BoundaryValues {
  const states = new Float64Array(4 * boundary.sides.length * element.pointsPerSide)
  const given = primitive()
  let crossingTime = Infinity
  boundary.sides.forEach((side, face) => {
    const { condition } = patches[boundary.patchOf[face]]
    const cell = Math.floor(side / element.corners)
    element.sidePoints[side % element.corners].forEach(({ barycentric }, point) => {
      const x = coordinateAt(mesh, cell, barycentric, 0)
      const y = coordinateAt(mesh, cell, barycentric, 1)
      const first = 4 * (face * element.pointsPerSide + point)
      if (condition.type === 'outflow') states[first + 3] = condition.pressure?.(x, y, time) ?? 0
      else if (condition.type !== 'wall') {
        condition.flow(x, y, time, given)
        states.set([given.density, given.velocityX, given.velocityY, given.pressure], first)
        const speed = Math.sqrt(speedSquared(given)) + soundSpeed(gas, given.density, given.pressure)
        crossingTime = Math.min(crossingTime, (2 * geometry.inradius[cell]) / speed)
      }
    })
  })
  return { states, crossingTime }
}
