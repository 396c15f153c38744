// K2T1's residuals with the adaptive stabilization. Gradients here include the cell's area, so that means over the
// unit triangle become integrals. All is in closed form except the advection, whose degree is above the rule's.
import { CURVATURE_DAMPING, SENSOR_GAIN } from '../../constants'
import * as layout from '../layout'
import { both, greatest, Lanes, least, squareRoot, sumOf3 } from './lanes'
import { gamma, Task } from './memory'
import {
  AXIS_VECTORS,
  DENSITY_RESIDUAL,
  ENERGY_RESIDUAL,
  overSides,
  RESIDUAL_VECTORS,
  SENSOR,
  sideOf,
  VELOCITY_RESIDUAL,
} from './residuals'
import { edgeNode, FAR, NEAR, nextCorner, NODES, previousCorner } from './scheme'
import { cautiousLanes } from './thermodynamic'
import { cornerSum, nodalSum, POINTS, quadraticMoments, sampleLinear, sampleQuadratic } from './triangle'
import { roundViscosity, tieShortEdges } from './viscosity'

export function findK2T1Residuals(
  task: Task,
  pair: i32,
  shape: Lanes,
  area: v128,
  sides: Lanes,
  density: Lanes,
  energy: Lanes,
  u: Lanes,
  v: Lanes,
  out: Lanes,
): void {
  const divergence = out.from(RESIDUAL_VECTORS)
  const spare = divergence.from(3)
  const residualX = out.from(VELOCITY_RESIDUAL)
  const residualY = residualX.from(AXIS_VECTORS)
  advect(shape, density, u, v, spare, divergence, residualX, residualY)
  transport(shape, sides, density, energy, u, v, divergence, spare, out)

  const length = task.isIrregular ? task.irregularity(pair)[layout.SENSING_LENGTH] : shape[layout.LONGEST_EDGE]
  const sensor = greatest(shockSensor(length, area, sides, density, energy, divergence), cautiousLanes(task, pair))
  const traits = task.byPair(layout.TRAITS, layout.TRAIT_VECTORS).from(pair * layout.TRAIT_VECTORS)
  const strength = sumOf3(density) * traits[layout.WAVE_SPEED] * shape[layout.LONGEST_EDGE] * both(1.0 / 6.0)
  out[SENSOR] = sensor

  // 2 ∫ p λᵢ, for ∇ψ is 2 λ ∇λ at a corner and 2 (λᵢ ∇λⱼ + λⱼ ∇λᵢ) on an edge.
  const pressure = spare
  const energySum = sumOf3(energy)
  for (let i = 0; i < 3; i++) pressure[i] = (energySum + energy[i]) * both((gamma() - 1) / 6)
  for (let axis = 0; axis < 2; axis++) {
    const gradient = shape.from(axis == 0 ? layout.GRADIENT_X : layout.GRADIENT_Y)
    addForces(axis, gradient, sides, pressure, axis == 0 ? u : v, sensor, strength, axis == 0 ? residualX : residualY)
  }
  roundViscosity(shape, sensor * strength, u, v, residualX, residualY)
  if (task.isIrregular) {
    const weights = task.irregularity(pair).from(layout.SHORT_EDGE_WEIGHT)
    tieShortEdges(weights, strength, u, residualX)
    tieShortEdges(weights, strength, v, residualY)
  }
}

/** |K| times a derivative of a quadratic, at a corner. */
function slopeAt(corner: i32, field: Lanes, gradient: Lanes): v128 {
  const half =
    (field[edgeNode(corner)] - field[corner]) * gradient[nextCorner(corner)] +
    (field[edgeNode(previousCorner(corner))] - field[corner]) * gradient[previousCorner(corner)]
  return half + half
}

/** ∫ ψ ρ (u·∇)u, and |K| div u at the corners. */
function advect(
  shape: Lanes,
  density: Lanes,
  u: Lanes,
  v: Lanes,
  spare: Lanes,
  divergence: Lanes,
  outX: Lanes,
  outY: Lanes,
): void {
  const momentumX = spare
  const momentumY = momentumX.from(POINTS)
  const alongX = momentumY.from(POINTS)
  const alongY = alongX.from(POINTS)
  sampleQuadratic(u, momentumX)
  sampleQuadratic(v, momentumY)
  sampleLinear(density[0], density[1], density[2], true, alongX)
  for (let q = 0; q < POINTS; q++) {
    const mass = alongX[q]
    momentumX[q] = momentumX[q] * mass
    momentumY[q] = momentumY[q] * mass
  }
  for (let axis = 0; axis < 2; axis++) {
    const velocity = axis == 0 ? u : v
    for (let along = 0; along < 2; along++) {
      const gradient = shape.from(along == 0 ? layout.GRADIENT_X : layout.GRADIENT_Y)
      const slope0 = slopeAt(0, velocity, gradient)
      const slope1 = slopeAt(1, velocity, gradient)
      const slope2 = slopeAt(2, velocity, gradient)
      sampleLinear(slope0, slope1, slope2, false, along == 0 ? alongX : alongY)
      if (along == axis) {
        divergence[0] = axis == 0 ? slope0 : divergence[0] + slope0
        divergence[1] = axis == 0 ? slope1 : divergence[1] + slope1
        divergence[2] = axis == 0 ? slope2 : divergence[2] + slope2
      }
    }
    for (let q = 0; q < POINTS; q++) alongX[q] = momentumX[q] * alongX[q] + momentumY[q] * alongY[q]
    quadraticMoments(alongX, axis == 0 ? outX : outY)
  }
}

/** ∮ f λ at a corner, for a quantity that the sides hold at each of their points. */
function cornerShare(sides: Lanes, corner: i32, vector: i32): v128 {
  const leaving = sideOf(sides, corner).from(vector)
  const arriving = sideOf(sides, previousCorner(corner)).from(vector)
  return (
    (leaving[0] + arriving[layout.POINT_VECTORS]) * both(NEAR) +
    (leaving[layout.POINT_VECTORS] + arriving[0]) * both(FAR)
  )
}

/** Φ^ρ and Φ^e. The latter is shifted to add up to F^E, which is the first part of the energy correction. */
function transport(
  shape: Lanes,
  sides: Lanes,
  density: Lanes,
  energy: Lanes,
  u: Lanes,
  v: Lanes,
  divergence: Lanes,
  spare: Lanes,
  out: Lanes,
): void {
  const gradientX = shape.from(layout.GRADIENT_X)
  const gradientY = shape.from(layout.GRADIENT_Y)
  const energyX = (energy[1] - energy[0]) * gradientX[1] + (energy[2] - energy[0]) * gradientX[2]
  const energyY = (energy[1] - energy[0]) * gradientY[1] + (energy[2] - energy[0]) * gradientY[2]
  const sumU = nodalSum(u)
  const sumV = nodalSum(v)
  const energySum = sumOf3(energy)
  const divergenceSum = sumOf3(divergence)
  let massFlowX = both(0)
  let massFlowY = both(0)
  for (let i = 0; i < 3; i++) {
    // ∫ λᵢ u
    const momentU = (sumU + u[i] + cornerSum(u, i)) * both(1.0 / 30.0)
    const momentV = (sumV + v[i] + cornerSum(v, i)) * both(1.0 / 30.0)
    massFlowX += density[i] * momentU
    massFlowY += density[i] * momentV
    // ∫ λᵢ γ e div u, less a part that is the same at all corners and that the shift would remove.
    const work =
      (energy[i] * (divergenceSum + divergence[i]) + divergence[i] * (energySum + energy[i])) * both(gamma() / 60)
    spare[i] = energyX * momentU + energyY * momentV + work + cornerShare(sides, i, layout.POINT_ENERGY_EXCESS)
  }
  const shift = (overSides(sides, layout.SIDE_ENERGY) - sumOf3(spare)) * both(1.0 / 3.0)
  for (let i = 0; i < 3; i++) {
    out[DENSITY_RESIDUAL + i] =
      cornerShare(sides, i, layout.POINT_MASS) - massFlowX * gradientX[i] - massFlowY * gradientY[i]
    out[ENERGY_RESIDUAL + i] = spare[i] + shift
  }
}

function shockSensor(length: v128, area: v128, sides: Lanes, density: Lanes, energy: Lanes, divergence: Lanes): v128 {
  const sound = squareRoot((sumOf3(energy) * both(gamma() * (gamma() - 1))) / sumOf3(density))
  const compression = greatest(both(0), sumOf3(divergence) * both(-1.0 / 3.0))
  let jump = sideOf(sides, 0)[layout.SIDE_PRESSURE_JUMP]
  for (let i = 1; i < 3; i++) jump = greatest(jump, sideOf(sides, i)[layout.SIDE_PRESSURE_JUMP])
  const raw = least(both(1), ((length * compression) / (area * sound) + jump) * both(0.5))
  return raw * least(both(1), raw * both(SENSOR_GAIN))
}

/** Adds −∫ p ∇ψ + ∮ t ψ + λ ρ̄ D + (1 − λ) ρ̄ B along one axis. `strength` is ρ̄ α. */
function addForces(
  axis: i32,
  gradient: Lanes,
  sides: Lanes,
  pressure: Lanes,
  velocity: Lanes,
  sensor: v128,
  strength: v128,
  residual: Lanes,
): void {
  const diffusion = sensor * strength
  const damping = (strength - diffusion) * both(CURVATURE_DAMPING / 6)
  const mean = nodalSum(velocity) * both(1.0 / 6.0)
  const pull0 = damping * bend(velocity, 0)
  const pull1 = damping * bend(velocity, 1)
  const pull2 = damping * bend(velocity, 2)
  for (let i = 0; i < 3; i++) {
    const j = nextCorner(i)
    const edge = edgeNode(i)
    const pull = i == 0 ? pull0 : i == 1 ? pull1 : pull2
    const previousPull = i == 0 ? pull2 : i == 1 ? pull0 : pull1
    const leaving = sideOf(sides, i).from(layout.POINT_TRACTION_X + axis)
    const arriving = sideOf(sides, previousCorner(i)).from(layout.POINT_TRACTION_X + axis)
    const near = leaving[0]
    const far = leaving[layout.POINT_VECTORS]
    const cornerTraction =
      (near + arriving[layout.POINT_VECTORS]) * both(NEAR * NEAR) + (far + arriving[0]) * both(FAR * FAR)
    residual[i] =
      residual[i] +
      cornerTraction -
      pressure[i] * gradient[i] +
      diffusion * (velocity[i] - mean) -
      (pull + previousPull) * both(0.5)
    residual[edge] =
      residual[edge] +
      (near + far) * both(2 * NEAR * FAR) -
      pressure[i] * gradient[j] -
      pressure[j] * gradient[i] +
      diffusion * (velocity[edge] - mean) +
      pull
  }
  residual[NODES] = overSides(sides, layout.SIDE_MOMENTUM_X + axis)
}

/** Twice the height of an edge's coefficient over its ends' mean. */
function bend(velocity: Lanes, corner: i32): v128 {
  const middle = velocity[edgeNode(corner)]
  return middle - velocity[corner] + (middle - velocity[nextCorner(corner)])
}
