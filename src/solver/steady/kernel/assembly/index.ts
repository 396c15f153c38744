// The entry points of the tuned linear system. Vectors come in INPUT, and go out in OUTPUT.
import { FACTOR_DIFFUSION } from '../../../constants'
import * as layout from '../../layout'
import { all, invert, multiplyBlocks } from './blocks'
import { addCell } from './cell-matrix'
import { blocksOf, floatsOf, header, integersOf, vectorAt } from './memory'
import { addRates } from './residuals'

function rowCount(): i32 {
  return <i32>header(layout.ROW_COUNT)
}

export function assemble(cfl: f32): void {
  memory.fill(header(layout.BLOCKS), 0, 64 * <usize>integersOf(layout.STARTS)[rowCount()])
  memory.fill(header(layout.ROW_SIZES), 0, 4 * rowCount())
  for (let cell = 0, count = <i32>header(layout.CELL_COUNT); cell < count; cell++) addCell(cell, cfl)
}

/** Divides a row of J, and copies it to the factors with more diffusion. */
function divideRow(row: i32): void {
  const starts = integersOf(layout.STARTS)
  const scale = all(1 / floatsOf(layout.ROW_SIZES)[row])
  const toNeighbour = -(<f32>FACTOR_DIFFUSION) / <f32>(starts[row + 1] - starts[row] - 1)
  for (let slot = starts[row], end = starts[row + 1]; slot < end; slot++) {
    const column = integersOf(layout.COLUMNS)[slot]
    const block = blocksOf(layout.BLOCKS).at(slot)
    const copy = blocksOf(layout.FACTORS).at(integersOf(layout.SLOTS)[column] - 1)
    for (let k = 0; k < 4; k++) {
      block[k] *= scale
      copy[k] = block[k]
    }
    copy.addToDiagonal(column == row ? <f32>FACTOR_DIFFUSION : toNeighbour)
  }
}

/** L is left of the diagonal, U is right of it, and on it is the inverse of U's. */
export function factor(): void {
  const starts = integersOf(layout.FACTOR_STARTS)
  const columns = integersOf(layout.FACTOR_COLUMNS)
  const diagonals = integersOf(layout.DIAGONALS)
  const slots = integersOf(layout.SLOTS)
  const factors = blocksOf(layout.FACTORS)
  const spare = blocksOf(layout.SCRATCH)

  for (let row = 0, count = rowCount(); row < count; row++) {
    const end = starts[row + 1]
    for (let slot = starts[row]; slot < end; slot++) {
      slots[columns[slot]] = slot + 1
      for (let k = 0; k < 4; k++) factors.at(slot)[k] = all(0)
    }
    divideRow(row)
    const diagonal = (diagonals[row] = slots[row] - 1)

    // Takes a multiple of each earlier row from this one, but only where this one has a block.
    for (let slot = starts[row]; slot < diagonal; slot++) {
      const earlier = columns[slot]
      multiplyBlocks(factors.at(slot), factors.at(diagonals[earlier]), spare)
      for (let k = 0; k < 4; k++) factors.at(slot)[k] = spare[k]
      for (let upper = diagonals[earlier] + 1, last = starts[earlier + 1]; upper < last; upper++) {
        const target = slots[columns[upper]] - 1
        if (target < 0) continue
        for (let k = 0; k < 4; k++) factors.at(target)[k] -= spare.timesColumn(factors.at(upper), k)
      }
    }
    for (let k = 0; k < 4; k++) spare[k] = factors.at(diagonal)[k]
    invert(spare, factors.at(diagonal))
    for (let slot = starts[row]; slot < end; slot++) slots[columns[slot]] = 0
  }
}

export function integrateRates(): void {
  const out = header(layout.OUTPUT)
  memory.fill(out, 0, 16 * rowCount())
  for (let cell = 0, count = <i32>header(layout.CELL_COUNT); cell < count; cell++) addRates(cell)
  for (let row = 0, count = rowCount(); row < count; row++)
    v128.store(vectorAt(out, row), v128.load(vectorAt(out, row)) / all(floatsOf(layout.ROW_SIZES)[row]))
}

/** Σ block × vector over a run of slots, of J or of its factors. */
function sumOver(blocks: i32, columns: i32, vectors: usize, first: i32, end: i32): v128 {
  const table = blocksOf(blocks)
  const columnOf = integersOf(columns)
  let sum = all(0)
  for (let slot = first; slot < end; slot++) sum += table.at(slot).times(vectorAt(vectors, columnOf[slot]))
  return sum
}

export function multiply(): void {
  const starts = integersOf(layout.STARTS)
  const input = header(layout.INPUT)
  const out = header(layout.OUTPUT)
  for (let row = 0, count = rowCount(); row < count; row++)
    v128.store(vectorAt(out, row), sumOver(layout.BLOCKS, layout.COLUMNS, input, starts[row], starts[row + 1]))
}

export function precondition(): void {
  const starts = integersOf(layout.FACTOR_STARTS)
  const diagonals = integersOf(layout.DIAGONALS)
  const input = header(layout.INPUT)
  const out = header(layout.OUTPUT)
  for (let row = 0, count = rowCount(); row < count; row++) {
    const known = sumOver(layout.FACTORS, layout.FACTOR_COLUMNS, out, starts[row], diagonals[row])
    v128.store(vectorAt(out, row), v128.load(vectorAt(input, row)) - known)
  }
  for (let row = rowCount() - 1; row >= 0; row--) {
    const here = vectorAt(out, row)
    const known = sumOver(layout.FACTORS, layout.FACTOR_COLUMNS, out, diagonals[row] + 1, starts[row + 1])
    v128.store(here, v128.load(here) - known)
    v128.store(here, blocksOf(layout.FACTORS).at(diagonals[row]).times(here))
  }
}
