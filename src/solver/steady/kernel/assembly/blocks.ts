// A v128 holds four floats: a vector of conserved variables, or a column of a block. The build gives it operators.

/** A 4 × 4 matrix in memory. */
@final
@unmanaged
export class Block {
  @operator('[]') column(k: i32): v128 {
    return v128.load(changetype<usize>(this) + 16 * k)
  }

  @operator('[]=') setColumn(k: i32, value: v128): void {
    v128.store(changetype<usize>(this) + 16 * k, value)
  }

  /** The `i`th of the blocks that lie side by side from this one on. */
  at(i: i32): Block {
    return changetype<Block>(changetype<usize>(this) + 64 * <usize>i)
  }

  get address(): usize {
    return changetype<usize>(this)
  }

  entry(row: i32, column: i32): f32 {
    return load<f32>(this.address + 16 * column + 4 * row)
  }

  /** The product with the vector at an address. */
  times(vector: usize): v128 {
    return (
      this[0] * v128.load32_splat(vector) +
      this[1] * v128.load32_splat(vector + 4) +
      (this[2] * v128.load32_splat(vector + 8) + this[3] * v128.load32_splat(vector + 12))
    )
  }

  /** A column of the product with another block. */
  timesColumn(other: Block, k: i32): v128 {
    return this.times(other.address + 16 * k)
  }

  addToDiagonal(value: f32): void {
    for (let k = 0; k < 4; k++) this[k] += unit(k) * all(value)
  }
}

export function all(value: f32): v128 {
  return f32x4.splat(value)
}

/** A column of I. */
export function unit(k: i32): v128 {
  return k == 0 ? f32x4(1, 0, 0, 0) : k == 1 ? f32x4(0, 1, 0, 0) : k == 2 ? f32x4(0, 0, 1, 0) : f32x4(0, 0, 0, 1)
}

/** `out` may not be one of the two. */
export function multiplyBlocks(a: Block, b: Block, out: Block): void {
  for (let k = 0; k < 4; k++) out[k] = a.timesColumn(b, k)
}

function swapColumns(block: Block, j: i32, k: i32): void {
  const column = block[j]
  block[j] = block[k]
  block[k] = column
}

/** Gauss–Jordan with pivoting. What is done to the block's columns to make it I, makes `out` its inverse. */
export function invert(block: Block, out: Block): void {
  for (let k = 0; k < 4; k++) out[k] = unit(k)
  for (let k = 0; k < 4; k++) {
    for (let j = 0; j < 4; j++) {
      if (j > k && abs(block.entry(k, j)) > abs(block.entry(k, k))) {
        swapColumns(block, j, k)
        swapColumns(out, j, k)
      }
    }
    const scale = all(1 / block.entry(k, k))
    const pivot = block[k] * scale
    const inverse = out[k] * scale
    for (let j = 0; j < 4; j++) {
      const multiple = all(block.entry(k, j))
      block[j] = j == k ? pivot : block[j] - multiple * pivot
      out[j] = j == k ? inverse : out[j] - multiple * inverse
    }
  }
}
