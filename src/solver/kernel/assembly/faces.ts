import * as layout from '../layout'
import {
  both,
  choose,
  firsts,
  Lanes,
  lanesAt,
  loadApart,
  magnitude,
  seconds,
  squareRoot,
  greatest,
  storeApart,
} from './lanes'
import { energiesOf, gamma, header, Task, word } from './memory'
import { SECOND_ORDER, SIDE_POINTS } from './scheme'
import { thermodynamicTrace, velocityTrace } from './sides'

export function facesOf(task: Task): Lanes {
  return lanesAt(header(layout.FACES)).from(task.word(layout.FIRST_FACE_PAIR) * layout.FACE_VECTORS)
}

export function offset(faces: Lanes, index: i32, lane: i32): usize {
  return word(faces.address, 2 * index + lane)
}

export function fetch(table: usize, faces: Lanes, index: i32): v128 {
  return loadApart(table + offset(faces, index, 0), table + offset(faces, index, 1))
}

/** The velocity's coefficients at two faces' ends, and in their middles. */
export function fetchVelocities(velocities: Lanes, faces: Lanes, u: Lanes, v: Lanes): void {
  for (let node = 0; node < SIDE_POINTS + 1; node++) {
    const a = v128.load(velocities.address + offset(faces, layout.FACE_NODES + node, 0))
    const b = v128.load(velocities.address + offset(faces, layout.FACE_NODES + node, 1))
    u[node] = firsts(a, b)
    v[node] = seconds(a, b)
  }
}

/**
 * Solves the Riemann problems on the block's interior faces, two faces at a time, and hands the fluxes to the cells.
 * A face between two blocks is solved by both, with the same operands.
 */
export function solveInteriorFaces(task: Task): void {
  const densities = task.source
  const energies = energiesOf(task.source)
  const velocities = task.velocities(task.source)
  const sides = task.sides.address
  const ratio = both(gamma())
  const expansion = both(gamma() - 1)

  // The coefficients at a face's two ends, and for velocity in its middle too.
  const innerDensity = task.locals
  const outerDensity = innerDensity.from(2)
  const innerEnergy = outerDensity.from(2)
  const outerEnergy = innerEnergy.from(2)
  const nodeU = outerEnergy.from(2)
  const nodeV = nodeU.from(3)

  let faces = facesOf(task)
  for (let left = task.word(layout.FACE_PAIR_COUNT); left > 0; left--, faces = faces.from(layout.FACE_VECTORS)) {
    for (let end = 0; end < SIDE_POINTS; end++) {
      innerDensity[end] = fetch(densities, faces, layout.INNER_ENDS + end)
      innerEnergy[end] = fetch(energies, faces, layout.INNER_ENDS + end)
      outerDensity[end] = fetch(densities, faces, layout.OUTER_ENDS + end)
      outerEnergy[end] = fetch(energies, faces, layout.OUTER_ENDS + end)
    }
    fetchVelocities(velocities, faces, nodeU, nodeV)
    const inner0 = sides + offset(faces, layout.INNER_SIDE, 0)
    const inner1 = sides + offset(faces, layout.INNER_SIDE, 1)
    const outer0 = sides + offset(faces, layout.OUTER_SIDE, 0)
    const outer1 = sides + offset(faces, layout.OUTER_SIDE, 1)
    const normalX = faces[layout.NORMAL_X]
    const normalY = faces[layout.NORMAL_Y]
    const weight = SECOND_ORDER ? faces[layout.LENGTH] * both(0.5) : faces[layout.LENGTH]
    let momentumX = both(0)
    let momentumY = both(0)
    let energyFlux = both(0)
    let jump = both(0)

    for (let g = 0; g < SIDE_POINTS; g++) {
      const u = velocityTrace(nodeU[g], nodeU[1 - g], nodeU[2])
      const v = velocityTrace(nodeV[g], nodeV[1 - g], nodeV[2])
      const densityIn = thermodynamicTrace(innerDensity[g], innerDensity[1 - g])
      const densityOut = thermodynamicTrace(outerDensity[g], outerDensity[1 - g])
      const energyIn = thermodynamicTrace(innerEnergy[g], innerEnergy[1 - g])
      const energyOut = thermodynamicTrace(outerEnergy[g], outerEnergy[1 - g])

      // HLLC, shortened for a velocity that is the same on both sides: the outer waves run at uₙ ± c, and the
      // contact at uₙ + kick. In a supersonic stream the face lies outside all three, as if there were no kick.
      const normal = u * normalX + v * normalY
      const sound = squareRoot(greatest(energyIn / densityIn, energyOut / densityOut) * ratio * expansion)
      const drop = energyIn - energyOut
      const kick = ((drop * expansion) / ((densityIn + densityOut) * sound)) & f64x2.lt(magnitude(normal), sound)
      const contact = normal + kick
      const outward = f64x2.ge(contact, both(0))
      const density = choose(outward, densityIn, densityOut)
      const energy = choose(outward, energyIn, energyOut)
      const wave = sound ^ (outward & both(-0.0))
      const pressure = energy * expansion + density * wave * kick
      const passage = (weight * contact) / (wave - kick)
      const mass = density * wave * passage
      const push = pressure * weight
      // The flux of internal energy, f^E − u·f^m + ½|u|² f^ρ.
      const heat = (energy * wave + pressure * kick) * passage + push * kick

      const along = mass * kick + push
      momentumX += mass * u + along * normalX
      momentumY += mass * v + along * normalY
      energyFlux += heat + mass * (u * u + v * v) * both(0.5) + along * normal

      const here = layout.POINT_VECTORS * g
      const there = layout.POINT_VECTORS * (SIDE_POINTS - 1 - g)
      give(inner0, inner1, here + layout.POINT_MASS, mass)
      give(outer0, outer1, there + layout.POINT_MASS, -mass)
      give(inner0, inner1, here + layout.POINT_TRACTION_X, push * normalX)
      give(outer0, outer1, there + layout.POINT_TRACTION_X, -(push * normalX))
      give(inner0, inner1, here + layout.POINT_TRACTION_Y, push * normalY)
      give(outer0, outer1, there + layout.POINT_TRACTION_Y, -(push * normalY))
      if (SECOND_ORDER) {
        give(inner0, inner1, here + layout.POINT_ENERGY_EXCESS, heat - energyIn * (normal * weight))
        give(outer0, outer1, there + layout.POINT_ENERGY_EXCESS, energyOut * (normal * weight) - heat)
        jump = greatest(jump, magnitude(drop) / (energyIn + energyOut))
      }
    }

    give(inner0, inner1, layout.SIDE_MOMENTUM_X, momentumX)
    give(outer0, outer1, layout.SIDE_MOMENTUM_X, -momentumX)
    give(inner0, inner1, layout.SIDE_MOMENTUM_Y, momentumY)
    give(outer0, outer1, layout.SIDE_MOMENTUM_Y, -momentumY)
    give(inner0, inner1, layout.SIDE_ENERGY, energyFlux)
    give(outer0, outer1, layout.SIDE_ENERGY, -energyFlux)
    if (SECOND_ORDER) {
      give(inner0, inner1, layout.SIDE_PRESSURE_JUMP, jump)
      give(outer0, outer1, layout.SIDE_PRESSURE_JUMP, jump)
    }
  }
}

function give(firstSide: usize, secondSide: usize, vector: i32, value: v128): void {
  storeApart(firstSide + 16 * vector, secondSide + 16 * vector, value)
}
