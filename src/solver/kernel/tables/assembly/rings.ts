// The table that only a flow about an axis has.
import { writeInverseMass } from '../../../assembly/mass'
import { HOOP_ROUNDING_K1T0, HOOP_ROUNDING_K2T1, ROUNDING_K1T0, ROUNDING_K2T1 } from '../../../constants'
import * as layout from '../../layout'
import { AREAS } from '../parts'
import { rowOf } from './cells'
import { given, List, table } from '../../../assembly/heap'
import { mesh } from './mesh'

/** The cells' shapes must have been written. */
export function writeRings(): void {
  const width = mesh.coefficients == 1 ? layout.K1T0_RING_VECTORS : layout.K2T1_RING_VECTORS
  table<f64>(layout.RINGS, 2 * width * mesh.pairCount)
  // The lane beside an odd last cell takes that cell's weights, and has no radial forces.
  for (let position = 0; position < 2 * mesh.pairCount; position++) {
    const ring = rowOf(layout.RINGS, position, width)
    writeWeights(ring, mesh.cellAt[min(position, mesh.cellCount - 1)])
    if (position < mesh.cellCount) writeRadialForces(ring, position, mesh.cellAt[position])
  }
}

function writeWeights(ring: List<f64>, cell: i32): void {
  const sum = mesh.weight(3 * cell) + mesh.weight(3 * cell + 1) + mesh.weight(3 * cell + 2)
  ring[2 * layout.MEAN_WEIGHT] = sum / 3
  for (let i = 0; i < 3; i++) {
    const own = (ring[2 * i] = mesh.weight(3 * cell + i))
    const next = mesh.weight(3 * cell + ((i + 1) % 3))
    if (mesh.coefficients == 3) ring[2 * (layout.TRIPLE_SHARE + i)] = (0.75 * (sum + own)) / sum
    else ring[2 * (layout.START_SHARE + i)] = own + next > 0 ? (2 * own + next) / (3 * (own + next)) : 0.5
  }
  if (mesh.coefficients == 3) writeInverseMass(ring[0], ring[2], ring[4], ring.from(2 * layout.INVERSE_MASS), 2)
}

/** η is the reference's `hoopFactor`. The edges' nodes add a quarter to the corners' spread of radii. */
function writeRadialForces(ring: List<f64>, position: i32, cell: i32): void {
  const isLinear = mesh.coefficients == 1
  const area = given<f64>(AREAS)[cell]
  const centre = (mesh.y(3 * cell) + mesh.y(3 * cell + 1) + mesh.y(3 * cell + 2)) / 3
  let spread = 0.0
  for (let i = 0; i < 3; i++) spread += (mesh.y(3 * cell + i) - centre) * (mesh.y(3 * cell + i) - centre)
  if (!isLinear) spread *= 1.25
  const inverseSteepness =
    area * area * rowOf(layout.SHAPES, position, layout.SHAPE_VECTORS)[2 * layout.INVERSE_STEEPNESS]
  const round = (isLinear ? HOOP_ROUNDING_K1T0 : HOOP_ROUNDING_K2T1) * inverseSteepness
  ring[2 * layout.FLARE] = mesh.weightSlope * area
  ring[2 * layout.HOOP] = (spread + (isLinear ? ROUNDING_K1T0 : ROUNDING_K2T1) * (round - spread)) / (centre * centre)
}
