import { List, table } from '../../../assembly/heap'
import { GAINED, NEW, OLD } from '../parts'
import { cell } from './cell'
import { payEnergy } from './energy'
import { changed, startGathering } from './gathering'
import { DENSITY, ENERGY, FIRST_PARTIAL, fresh, Grid, old } from './grid'
import { restoreMomentum } from './momentum'
import { visitTwins } from './overlay'
import { interpolate, project } from './projection'

export { addressOf, allot, bytesOf, reset } from '../../../assembly/heap'

/** False if the new mesh cannot take the state. */
export function transfer(roots: i32, nodeCount: i32, weightSlope: f64, leastCapacity: f64, mostCapacity: f64): bool {
  old.takeMesh(OLD, weightSlope)
  old.takeState()
  fresh.takeMesh(NEW, weightSlope)
  fresh.makeState(old, nodeCount)

  // 1. Copy the cells that both meshes have, and integrate the old fields over the others.
  startGathering()
  for (let root = 0; root < roots; root++) visitTwins(root, root)
  // 2. Project density and energy, and interpolate the velocity.
  for (let k = 0; k < changed.count; k++) {
    project(changed.cells[k], leastCapacity, mostCapacity)
    interpolate(changed.cells[k])
  }
  // 3. Give each cell the momentum that it lacks, and pay for the kinetic energy from the internal one.
  restoreMomentum()
  if (!payEnergy()) return false
  // 4. All this keeps the totals of the flat places. The true ones change with what the bulges hold.
  const gained = table<f64>(GAINED, 4 + max(0, old.fieldCount - FIRST_PARTIAL))
  addBulges(old, -1, gained)
  addBulges(fresh, 1, gained)
  return true
}

function addBulges(grid: Grid, sign: f64, out: List<f64>): void {
  for (let index = 0; grid.isBent && index < grid.cellCount; index++) {
    if (!hasMoved(grid, 3 * index) && !hasMoved(grid, 3 * index + 1) && !hasMoved(grid, 3 * index + 2)) continue
    addContents(grid, index, grid.bentPoints, sign, out)
    addContents(grid, index, grid.points, -sign, out)
  }
}

function hasMoved(grid: Grid, corner: i32): bool {
  const at = 2 * grid.cells[corner]
  return grid.bentPoints[at] != grid.points[at] || grid.bentPoints[at + 1] != grid.points[at + 1]
}

function addContents(grid: Grid, index: i32, points: List<f64>, sign: f64, out: List<f64>): void {
  cell.load(grid, index, points)
  cell.addMotion(sign, out.from(1))
  out[0] += sign * cell.integral(DENSITY)
  out[3] += sign * cell.integral(ENERGY)
  for (let field = FIRST_PARTIAL; field < grid.fieldCount; field++)
    out[4 + field - FIRST_PARTIAL] += sign * cell.integral(field)
}
