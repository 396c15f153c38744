/**
 * A conforming mesh of intervals or counter-clockwise triangles.
 *
 * A cell has as many sides as corners, and both are numbered `cell * corners + i`. Side `i` of an interval is its
 * corner `i`; side `i` of a triangle runs from its corner `i` to the next.
 */
export interface Mesh {
  dimension: 1 | 2
  /** `dimension` coordinates for each vertex. */
  points: Float64Array
  /** The vertex at each corner. */
  cells: Int32Array
  /** For each side, the neighbouring cell's side that it touches, or `NO_SIDE` on the boundary. */
  opposite: Int32Array
  /** Together these cover the boundary. A side may be in several. */
  boundaries: Boundary[]
  /** Tagged edges inside the mesh, each by one of its two sides. A line and a boundary of the same name are one group. */
  lines?: Boundary[]
  /** Only in a mesh that adaptive refinement has made from the user's. */
  refinement?: Refinement
}

export interface Refinement {
  /** By cell: how many times the user's cell has been split to make it. */
  levels: Uint8Array
  /** As `SplitTree.splits` gives them. */
  splits: Uint8Array
}

export interface Boundary {
  name: string
  /** The group's number in the file, which serves as a second name. */
  number?: number
  sides: Int32Array
}

export const NO_SIDE = -1

/** The name of the boundary edges that a file leaves out of every group. */
export const UNTAGGED = 'untagged'

export interface Box {
  min: number[]
  max: number[]
}

export function cellCount(mesh: Mesh): number {
  return mesh.cells.length / (mesh.dimension + 1)
}

export function vertexCount(mesh: Mesh): number {
  return mesh.points.length / mesh.dimension
}

/** The next corner of the same triangle, which is where the side of this number ends. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1
}

export function vertexPoint(mesh: Mesh, vertex: number): number[] {
  return Array.from(mesh.points.subarray(vertex * mesh.dimension, (vertex + 1) * mesh.dimension))
}

/** The vertices of a side: one in 1D, two in 2D. */
export function sideVertices(mesh: Mesh, side: number): number[] {
  return mesh.dimension === 1 ? [mesh.cells[side]] : [mesh.cells[side], mesh.cells[nextCorner(side)]]
}

export function sideMiddle(mesh: Mesh, side: number): number[] {
  const ends = sideVertices(mesh, side).map((vertex) => vertexPoint(mesh, vertex))
  return ends[0].map((_, axis) => (ends[0][axis] + ends[ends.length - 1][axis]) / 2)
}

/** One coordinate of the point of a cell that has the given barycentric coordinates. */
export function coordinateAt(mesh: Mesh, cell: number, barycentric: ArrayLike<number>, axis: number): number {
  const { dimension, points, cells } = mesh
  if (axis >= dimension) return 0
  let sum = 0
  for (let i = 0; i <= dimension; i++)
    sum += barycentric[i] * points[cells[cell * (dimension + 1) + i] * dimension + axis]
  return sum
}

export function cellCentroid(mesh: Mesh, cell: number): number[] {
  if (mesh.dimension === 1) return [coordinateAt(mesh, cell, [1 / 2, 1 / 2], 0)]
  return [0, 1].map((axis) => coordinateAt(mesh, cell, [1 / 3, 1 / 3, 1 / 3], axis))
}

/** Positive where the vertices `a`, `b`, `c` turn counter-clockwise. */
export function signedArea(points: ArrayLike<number>, a: number, b: number, c: number): number {
  const x = points[2 * a]
  const y = points[2 * a + 1]
  return ((points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * c] - x) * (points[2 * b + 1] - y)) / 2
}

export function squaredDistance(points: ArrayLike<number>, a: number, b: number): number {
  const x = points[2 * b] - points[2 * a]
  const y = points[2 * b + 1] - points[2 * a + 1]
  return x * x + y * y
}

export function distanceBetween(points: ArrayLike<number>, a: number, b: number): number {
  return Math.sqrt(squaredDistance(points, a, b))
}

/** A cell's length or area. */
export function cellSize({ dimension, points, cells }: Mesh, cell: number): number {
  if (dimension === 1) return points[cells[2 * cell + 1]] - points[cells[2 * cell]]
  return signedArea(points, cells[3 * cell], cells[3 * cell + 1], cells[3 * cell + 2])
}

export function totalSize(mesh: Mesh): number {
  let sum = 0
  for (let cell = 0; cell < cellCount(mesh); cell++) sum += cellSize(mesh, cell)
  return sum
}

export function boundingBox({ dimension, points }: { dimension: number; points: ArrayLike<number> }): Box {
  const [min, max]: number[][] = [[], []]
  for (let axis = 0; axis < dimension; axis++) {
    let [least, greatest] = [Infinity, -Infinity]
    for (let i = axis; i < points.length; i += dimension) {
      if (points[i] < least) least = points[i]
      if (points[i] > greatest) greatest = points[i]
    }
    min.push(least)
    max.push(greatest)
  }
  return { min, max }
}
