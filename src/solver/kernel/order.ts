// Between the mesh's order of cells and nodes, and the kernel's. An accelerated run does this in every cycle.

/** Where a cell's first value is among the doubles of a table that has `width` vectors for each pair. */
const firstLane = (position: number, width: number): number => (position & ~1) * width + (position & 1)

/** Copies `width` values for each cell out of a table that has as many vectors for each pair. */
export function unpackCells(lanes: Float64Array, cellAt: Int32Array, width: number, out: Float64Array): Float64Array {
  for (let position = 0; position < cellAt.length; position++) {
    const first = cellAt[position] * width
    for (let a = 0, lane = firstLane(position, width); a < width; a++, lane += 2) out[first + a] = lanes[lane]
  }
  return out
}

export function unpackCell(
  lanes: Float64Array,
  position: number,
  cell: number,
  width: number,
  out: Float64Array,
): void {
  for (let a = 0; a < width; a++) out[cell * width + a] = lanes[firstLane(position, width) + 2 * a]
}

export function packCells(values: Float64Array, cellAt: Int32Array, width: number, lanes: Float64Array): void {
  for (let position = 0; position < cellAt.length; position++) {
    const first = cellAt[position] * width
    for (let a = 0, lane = firstLane(position, width); a < width; a++, lane += 2) lanes[lane] = values[first + a]
  }
}

/** All copies of a node agree. */
export function unpackNodes(copies: Float64Array, nodeOfCopy: Int32Array, out: Float64Array): void {
  for (let copy = 0; copy < nodeOfCopy.length; copy++) {
    out[2 * nodeOfCopy[copy]] = copies[2 * copy]
    out[2 * nodeOfCopy[copy] + 1] = copies[2 * copy + 1]
  }
}

export function packNodes(values: Float64Array, nodeOfCopy: Int32Array, copies: Float64Array): void {
  for (let copy = 0; copy < nodeOfCopy.length; copy++) {
    copies[2 * copy] = values[2 * nodeOfCopy[copy]]
    copies[2 * copy + 1] = values[2 * nodeOfCopy[copy] + 1]
  }
}
