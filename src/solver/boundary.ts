// What the conditions prescribe at the boundary's quadrature points.
import { coordinateAt } from '../mesh/mesh'
import type { Discretization } from './discretization'
import { measureSide, type SideShape } from './elements/geometry'
import { sidePointsOf } from './elements/weight'
import { type Gas, gasCount, gasIn, type Mixture, mixtureOf, type Primitive, primitive, withFirstFraction } from './gas'
import { inset } from './initial'
import type { Condition } from './problem'
import { sideArea } from './revolution'

/**
 * The four values of `boundary-kinds.ts`, at each point of each face. With several gases a second half follows, which has
 * four more for each point: Γ of the gas outside, and its fractions but for the first.
 */
export type BoundaryValues = Float64Array

export function valuesAt(values: BoundaryValues, point: number): Float64Array {
  return values.subarray(4 * point, 4 * point + 4)
}

export function mixtureAt(gas: Gas, values: BoundaryValues, point: number): Mixture | undefined {
  if (!gas.components) return undefined
  const given = valuesAt(values, values.length / 8 + point)
  return mixtureOf(gas.components, withFirstFraction(given.subarray(1, gasCount(gas))), given[0])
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
  const { patches, boundary, element, gas } = problem
  const conditions = Array.from(boundary.patchOf, (patch) => patches[patch].condition)
  const points = conditions.map((condition, face) => pointsOf(problem, boundary.sides[face], condition))
  const extents = new Map<Condition, number>()
  for (const { condition, sides } of patches.filter(({ condition }) => condition.type === 'massflow'))
    for (const side of sides) extents.set(condition, (extents.get(condition) ?? 0) + sideArea(problem, side))

  function evaluate(time: number): BoundaryValues {
    const half = 4 * conditions.length * element.pointsPerSide
    const values = new Float64Array(gas.components ? 2 * half : half)
    for (let face = 0, first = 0; face < conditions.length; face++) {
      const condition = conditions[face]
      for (let g = 0; g < element.pointsPerSide; g++, first += 4) {
        const mixture = gas.components && mixtureOutside(condition, points[face][g], time)
        const given = prescribe(
          problem,
          mixture ?? gas,
          condition,
          points[face][g],
          time,
          extents.get(condition) ?? NaN,
        )
        for (let k = 0; k < 4; k++) values[first + k] = given[k]
        if (mixture) values.set([mixture.capacity, ...mixture.fractions.slice(1)], half + first)
      }
    }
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
  const cell = Math.floor(side / element.corners)
  const corner = side % element.corners
  const shape = measureSide(mesh, side)
  return sidePointsOf(problem, element, side).map(({ barycentric }) => {
    const start = primitive()
    if (condition.type === 'outflow' && (condition.pressure || steady)) {
      const inside = inset(barycentric)
      initial(coordinateAt(mesh, cell, inside, 0), coordinateAt(mesh, cell, inside, 1), 0, start)
    }
    const x = coordinateAt(mesh, cell, barycentric, 0)
    const y = coordinateAt(mesh, cell, barycentric, 1)
    const turn = (curvatures.get(side) ?? 0) * shape.length * (1 / 2 - barycentric[corner])
    return { x, y, length: shape.length, normalX: shape.normalX, normalY: shape.normalY, turn, start }
  })
}

/** Nothing, where no gas can enter. */
function mixtureOutside(condition: Condition, { x, y, start }: BoundaryPoint, time: number): Mixture | undefined {
  if (!('flow' in condition)) return ('supply' in condition && condition.supply?.(x, y, time)) || start.mixture
  const given = primitive()
  condition.flow(x, y, time, given)
  return given.mixture
}

/** `gas` is the one outside, and `extent` is the area of all the faces that have the condition. */
function prescribe(
  { steady }: Discretization,
  gas: Gas,
  condition: Condition,
  { x, y, normalX, normalY, turn, start }: BoundaryPoint,
  time: number,
  extent: number,
): number[] {
  switch (condition.type) {
    case 'wall':
    case 'symmetry':
    case 'axis': {
      const cos = Math.cos(turn)
      const sin = Math.sin(turn)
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
        : start.density * (pressure / start.pressure) * (gasIn(gas, start).gasConstant / gas.gasConstant)
      return [density, -normalX, -normalY, pressure]
    }
    case 'massflow':
      return [condition.massFlow(x, y, time) / extent, gas.gasConstant * condition.totalTemperature(x, y, time), 0, 0]
  }
}
