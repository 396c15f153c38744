// Refining a mesh whose straight edges stand for curves. Each edge becomes a parabola, and bends its whole triangle.
import { cellCount, type Mesh, nextCorner, NO_SIDE, vertexPoint } from './mesh'
import { refined } from './transforms'

/** How far an edge's middle moves. */
type Bulge = [number, number]

/** The gradient of a corner's barycentric coordinate. */
function gradientAt({ points, cells }: Mesh, corner: number): Bulge {
  const [own, from, to] = [corner, nextCorner(corner), nextCorner(nextCorner(corner))].map((each) => 2 * cells[each])
  const [x, y] = [points[from + 1] - points[to + 1], points[to] - points[from]]
  const height = x * (points[own] - points[from]) + y * (points[own + 1] - points[from + 1])
  return [x / height, y / height]
}

/** By how much a bulge is too large for a side's cell. Up to 1, no part of the cell loses over half its area. */
function excessIn(mesh: Mesh, side: number, [x, y]: Bulge, isWall: (side: number) => boolean): number {
  const first = side - (side % 3)
  const walls = [first, first + 1, first + 2].filter(isWall).length
  const squeezes = [side, nextCorner(side)]
    .map((corner) => gradientAt(mesh, corner))
    .map(([gx, gy]) => -gx * x - gy * y)
  return 8 * walls * Math.max(...squeezes)
}

/** By side. `flattened` counts the edges whose cells are too thin for even half of their curve. */
export function bulgesOf(
  mesh: Mesh,
  curvatures: Map<number, number>,
): { bulges: Map<number, Bulge>; flattened: number } {
  const { cells, opposite } = mesh
  const isWall = (side: number): boolean =>
    opposite[side] === NO_SIDE || curvatures.has(side) || curvatures.has(opposite[side])
  const bulges = new Map<number, Bulge>()
  let flattened = 0
  for (const [side, curvature] of curvatures) {
    if (bulges.has(side)) continue
    const [from, to] = [side, nextCorner(side)].map((corner) => vertexPoint(mesh, cells[corner]))
    // κ L² / 8, along the outward normal.
    const scale = (curvature * Math.hypot(to[0] - from[0], to[1] - from[1])) / 8
    const full: Bulge = [scale * (to[1] - from[1]), scale * (from[0] - to[0])]
    // A thin wall has a cell on both sides.
    const faces = [side, opposite[side]].filter((face) => face !== NO_SIDE)
    const excess = Math.max(1, ...faces.map((face) => excessIn(mesh, face, full, isWall)))
    if (excess > 2) flattened++
    for (const face of faces) bulges.set(face, [full[0] / excess, full[1] / excess])
  }
  return { bulges, flattened }
}

/**
 * Refines so many times, with the new points of these sides on their curves. A curvature is positive where the side
 * bulges out of its cell.
 */
export function refinedOntoCurves(
  coarse: Mesh,
  levels: number,
  curvatures: Map<number, number>,
): { mesh: Mesh; flattened: number } {
  let flat = coarse
  for (let level = 0; level < levels; level++) flat = refined(flat)
  const { bulges, flattened } = bulgesOf(coarse, curvatures)
  if (bulges.size === 0) return { mesh: flat, flattened }

  const points = flat.points.slice()
  const cornersPerRoot = flat.cells.length / cellCount(coarse)
  for (const root of new Set([...bulges.keys()].map((side) => Math.floor(side / 3)))) {
    const corners = [3 * root, 3 * root + 1, 3 * root + 2]
    const gradients = corners.map((corner) => gradientAt(coarse, corner))
    for (const vertex of new Set(flat.cells.subarray(root * cornersPerRoot, (root + 1) * cornersPerRoot))) {
      const place = vertexPoint(flat, vertex)
      // These are whole numbers of 2⁻ˡᵉᵛᵉˡˢ, so that a straight edge stays exactly where it is.
      const barycentric = corners.map((corner, i) => {
        const [[x, y], [gx, gy]] = [vertexPoint(coarse, coarse.cells[corner]), gradients[i]]
        return Math.round((1 + gx * (place[0] - x) + gy * (place[1] - y)) * 2 ** levels) / 2 ** levels
      })
      const shifts = corners.flatMap((side, i) => {
        const [weight, bulge] = [4 * barycentric[i] * barycentric[(i + 1) % 3], bulges.get(side)]
        return bulge && weight > 0 ? [bulge.map((component) => weight * component)] : []
      })
      for (let axis = 0; axis < 2 && shifts.length > 0; axis++)
        points[2 * vertex + axis] = shifts.reduce((sum, shift) => sum + shift[axis], place[axis])
    }
  }
  return { mesh: { ...flat, points }, flattened }
}
