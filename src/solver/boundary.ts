// What the conditions prescribe at the boundary's quadrature points.
import { coordinateAt } from '../mesh/mesh'
import type { Discretization } from './discretization'
import { measureSide, type SideShape } from './elements/geometry'
import { type Primitive, primitive } from './gas'
import { inset } from './initial'
import type { Condition } from './problem'

/** The four values of `boundary-kinds.ts`, at each point of each face. */
export type BoundaryValues = Float64Array

export function valuesAt(values: BoundaryValues, point: number): Float64Array {
  return values.subarray(4 * point, 4 * point + 4)
}

interface BoundaryPoint extends SideShape {
  x: number
  y: number
  /** The angle by which a curved wall's true normal is turned from its edge's. */
  turn: number
  /** The initial state just inside the point, if the condition falls back on it. */
  start: Primitive
}

/** Evaluates the conditions, and does so only once unless they vary in time. */
export function boundaryValuesOf(problem: Discretization): (time: number) => BoundaryValues {
  const { patches, boundary, element } = problem
  const conditions = Array.from(boundary.patchOf, (patch) => patches[patch].condition)
  const points = conditions.map((condition, face) => pointsOf(problem, boundary.sides[face], condition))
  const extents = new Map<Condition, number>()
  conditions.forEach((condition, face) =>
    extents.set(condition, (extents.get(condition) ?? 0) + points[face][0].length),
  )

  function evaluate(time: number): BoundaryValues {
    const values = new Float64Array(4 * conditions.length * element.pointsPerSide)
    conditions.forEach((condition, face) => {
      points[face].forEach((point, g) => {
        const given = prescribe(problem, condition, point, time, extents.get(condition) ?? NaN)
        values.set(given, 4 * (face * element.pointsPerSide + g))
      })
    })
    return values
  }

  let last = { time: 0, values: evaluate(0) }
  if (!conditions.some((condition) => 'varies' in condition && condition.varies)) return constant(last.values)
  return (time) => (time === last.time ? last : (last = { time, values: evaluate(time) })).values
}

/** A closure of its own, which lets go of the points. */
function constant(values: BoundaryValues): () => BoundaryValues {
  return () => values
}

function pointsOf(problem: Discretization, side: number, condition: Condition): BoundaryPoint[] {
  const { mesh, element, curvatures, initial, steady } = problem
  const [cell, corner] = [Math.floor(side / element.corners), side % element.corners]
  const shape = measureSide(mesh, side)
  const placeOf = (barycentric: number[]): number[] => [0, 1].map((axis) => coordinateAt(mesh, cell, barycentric, axis))
  return element.sidePoints[corner].map(({ barycentric }) => {
    const start = primitive()
    if (condition.type === 'outflow' && (condition.pressure || steady)) {
      const [x, y] = placeOf(inset(barycentric))
      initial(x, y, 0, start)
    }
    const [x, y] = placeOf(barycentric)
    const turn = (curvatures.get(side) ?? 0) * shape.length * (1 / 2 - barycentric[corner])
    return { x, y, length: shape.length, normalX: shape.normalX, normalY: shape.normalY, turn, start }
  })
}

/** `extent` is the length of all the faces that have the condition. */
function prescribe(
  { gas, steady }: Discretization,
  condition: Condition,
  { x, y, normalX, normalY, turn, start }: BoundaryPoint,
  time: number,
  extent: number,
): number[] {
  switch (condition.type) {
    case 'wall':
    case 'symmetry': {
      const [cos, sin] = [Math.cos(turn), Math.sin(turn)]
      return [0, cos * normalX - sin * normalY, sin * normalX + cos * normalY, 0]
    }
    case 'inflow':
    case 'farfield': {
      const given = primitive()
      condition.flow(x, y, time, given)
      return [given.density, given.velocityX, given.velocityY, given.pressure]
    }
    case 'reservoir': {
      const pressure = condition.totalPressure(x, y, time)
      const heading = condition.heading?.(x, y, time, normalX, normalY) ?? [-normalX, -normalY]
      return [pressure / (gas.gasConstant * condition.totalTemperature(x, y, time)), ...heading, pressure]
    }
    case 'outflow': {
      if (!condition.pressure && !steady) return [0, 0, 0, 0]
      const pressure = condition.pressure?.(x, y, time) ?? start.pressure
      const density = condition.temperature
        ? pressure / (gas.gasConstant * condition.temperature(x, y, time))
        : start.density * (pressure / start.pressure)
      return [density, -normalX, -normalY, pressure]
    }
    case 'massflow':
      return [condition.massFlow(x, y, time) / extent, gas.gasConstant * condition.totalTemperature(x, y, time), 0, 0]
  }
}
