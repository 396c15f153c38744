// 4 × 4 matrices, column after column.

export type Block = number[]

function blockOf(entry: (row: number, column: number) => number): Block {
  const block: Block = []
  for (let k = 0; k < 16; k++) block.push(entry(k % 4, k >> 2))
  return block
}

export const IDENTITY = blockOf((row, column) => Number(row === column))

/** a bᵀ */
export function outer(a: number[], b: number[]): Block {
  return blockOf((row, column) => a[row] * b[column])
}

/** Σ weight × term, of blocks or of vectors. */
export function combine(...terms: [weight: number, term: number[]][]): number[] {
  return terms[0][1].map((_, k) => terms.reduce((sum, [weight, term]) => sum + weight * term[k], 0))
}

export function applied(block: ArrayLike<number>, vector: ArrayLike<number>): number[] {
  return [0, 1, 2, 3].map(
    (row) =>
      block[row] * vector[0] + block[4 + row] * vector[1] + block[8 + row] * vector[2] + block[12 + row] * vector[3],
  )
}

export function product(a: Block, b: Block): Block {
  return blockOf((row, column) => [0, 1, 2, 3].reduce((sum, k) => sum + a[4 * k + row] * b[4 * column + k], 0))
}

/** Gauss–Jordan with pivoting. What is done to the block's columns to make it I, makes I its inverse. */
export function inverse(block: Block): Block {
  const columns = [0, 4, 8, 12].map((first) => [block, IDENTITY].flatMap((each) => each.slice(first, first + 4)))
  for (let k = 0; k < 4; k++) {
    for (let j = k + 1; j < 4; j++)
      if (Math.abs(columns[j][k]) > Math.abs(columns[k][k])) [columns[j], columns[k]] = [columns[k], columns[j]]
    columns[k] = combine([1 / columns[k][k], columns[k]])
    for (let j = 0; j < 4; j++) if (j !== k) columns[j] = combine([1, columns[j]], [-columns[j][k], columns[k]])
  }
  return columns.flatMap((column) => column.slice(4))
}
