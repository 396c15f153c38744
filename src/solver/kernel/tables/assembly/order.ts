// Orders the cells by halving the mesh again and again across its longer side, so that blocks and tiles are compact.
import { BLOCK_CELLS, TILE_CELLS } from '../../layout'
import { CELL_AT } from '../parts'
import { List, mark, release, table, zeros } from '../../../assembly/heap'
import { mesh } from './mesh'

export function orderCells(): void {
  const count = mesh.cellCount
  const cellAt = (mesh.cellAt = table<i32>(CELL_AT, count))
  const positionOf = (mesh.positionOf = zeros<i32>(count))
  const start = mark()
  const centres = zeros<f64>(2 * count)
  // A cell is in the low half of each, and its place along the axis in hand in the high half. No two are equal.
  const keys = zeros<u64>(count)
  for (let cell = 0; cell < count; cell++) {
    centres[2 * cell] = mesh.x(3 * cell) + mesh.x(3 * cell + 1) + mesh.x(3 * cell + 2)
    centres[2 * cell + 1] = mesh.y(3 * cell) + mesh.y(3 * cell + 1) + mesh.y(3 * cell + 2)
    keys[cell] = cell
  }
  halve(keys, count, centres)
  for (let position = 0; position < count; position++) {
    cellAt[position] = <i32>keys[position]
    positionOf[cellAt[position]] = position
  }
  release(start)
}

function halve(keys: List<u64>, count: i32, centres: List<f64>): void {
  if (count <= TILE_CELLS) return
  const unit = count > BLOCK_CELLS ? BLOCK_CELLS : TILE_CELLS
  const middle = unit * ((count + unit - 1) / unit / 2)
  placeAlongLongerSide(keys, count, centres)
  selectSmallest(keys, count, middle)
  halve(keys, middle, centres)
  halve(keys.from(middle), count - middle, centres)
}

function placeAlongLongerSide(keys: List<u64>, count: i32, centres: List<f64>): void {
  let least = f64x2.splat(Infinity)
  let most = f64x2.splat(-Infinity)
  for (let i = 0; i < count; i++) {
    const centre = v128.load(changetype<usize>(centres.from(2 * <i32>keys[i])))
    least = f64x2.pmin(least, centre)
    most = f64x2.pmax(most, centre)
  }
  const extent = f64x2.sub(most, least)
  const isWide = f64x2.extract_lane(extent, 0) >= f64x2.extract_lane(extent, 1)
  const start = isWide ? f64x2.extract_lane(least, 0) : f64x2.extract_lane(least, 1)
  const scale = (1 << 30) / (isWide ? f64x2.extract_lane(extent, 0) : f64x2.extract_lane(extent, 1))
  const along = centres.from(isWide ? 0 : 1)
  for (let i = 0; i < count; i++) {
    const cell = <u32>keys[i]
    // The bits of floats that are not negative are in the order of their values.
    keys[i] = ((<u64>reinterpret<u32>(<f32>((along[2 * cell] - start) * scale))) << 32) | cell
  }
}

/** Moves the `wanted` smallest keys to the front. The inner loop has no branch, since none could be foreseen. */
function selectSmallest(keys: List<u64>, count: i32, wanted: i32): void {
  let from = 0
  let to = count
  for (let seed: u32 = 1; from < wanted && wanted < to;) {
    const first = keys[from + pick((seed = nextSeed(seed)), to - from)]
    const second = keys[from + pick((seed = nextSeed(seed)), to - from)]
    const third = keys[from + pick((seed = nextSeed(seed)), to - from)]
    const pivot = max(min(first, second), min(max(first, second), third))
    let below = from
    for (let i = from; i < to; i++) {
      const key = keys[i]
      keys[i] = keys[below]
      keys[below] = key
      below += <i32>(key < pivot)
    }
    if (below <= wanted) from = below
    else to = below
  }
}

function nextSeed(seed: u32): u32 {
  return 1664525 * seed + 1013904223
}

function pick(seed: u32, count: i32): i32 {
  return <i32>((<u64>seed * count) >> 32)
}
