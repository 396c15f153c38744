import { InputError } from '../../base/errors'
import { transient } from '../../base/transient'
import { countOf, formatPlace } from '../../base/wording'
import type { MeshDraft } from '../draft'
import { distanceBetween, NO_SIDE, nextCorner, signedArea } from '../mesh'
import type { SideIndex } from '../topology'

/** Counter-clockwise triangles, each with the label of the file's cell that it comes from. */
export interface Triangles {
  points: Float64Array
  cells: Int32Array
  labels: Float64Array
}

export function placeOfVertex(points: Float64Array, vertex: number): string {
  return formatPlace(points.subarray(2 * vertex, 2 * vertex + 2))
}

/** Splits quadrangles and turns clockwise cells. `corners` holds four vertices for each cell. */
export function triangulate(
  points: Float64Array,
  corners: Int32Array,
  { cellLabels, isOriented }: MeshDraft,
  warnings: string[],
): Triangles {
  const given = cellLabels.values()
  const cells = transient(Int32Array, 6 * given.length)
  const labels = transient(Float64Array, 2 * given.length)
  let [count, quadrangles, turned] = [0, 0, 0]
  function add(label: number, a: number, b: number, c: number): void {
    cells[3 * count] = a
    cells[3 * count + 1] = b
    cells[3 * count + 2] = c
    labels[count++] = label
  }

  function repair(cell: number): void {
    // A quadrangle that names a node twice in a row is a triangle.
    const ring: number[] = []
    for (let i = 0; i < 4; i++) {
      if (corners[4 * cell + i] !== corners[4 * cell + ((i + 1) % 4)]) ring.push(corners[4 * cell + i])
    }
    const [a, b, c, d = c] = ring
    if (signedArea(points, a, b, c) + signedArea(points, a, c, d) < 0) {
      ring.push(...ring.splice(1).reverse())
      turned++
    }
    const pieces = ring.length === 4 ? splitQuadrangle(points, ring) : ring
    if (ring.length < 3 || pieces === undefined || !hasArea(points, pieces[0], pieces[1], pieces[2])) {
      const fault = ring.length === 4 ? 'has no area or crosses itself' : 'has no area: its corners are collinear'
      const place = placeOfVertex(points, corners[4 * cell])
      throw new InputError(`cell ${given[cell]}, at ${place}, ${fault}; remove it or mesh that region again.`)
    }
    for (let i = 0; i < pieces.length; i += 3) add(given[cell], pieces[i], pieces[i + 1], pieces[i + 2])
    if (ring.length === 4) quadrangles++
  }

  for (let cell = 0; cell < given.length; cell++) {
    const a = corners[4 * cell]
    const b = corners[4 * cell + 1]
    const c = corners[4 * cell + 2]
    if (corners[4 * cell + 3] === c && hasArea(points, a, b, c)) add(given[cell], a, b, c)
    else repair(cell)
  }

  if (quadrangles > 0) warnings.push(`Split ${countOf(quadrangles, 'quadrangle')} into triangles.`)
  if (turned > 0 && isOriented) warnings.push(`Turned ${countOf(turned, 'clockwise cell')} counter-clockwise.`)
  return { points, cells: cells.slice(0, 3 * count), labels: labels.subarray(0, count) }
}

/** True when the area is more than the rounding of the coordinates could account for. */
function hasArea(points: Float64Array, a: number, b: number, c: number): boolean {
  const span = distanceBetween(points, a, b) + distanceBetween(points, a, c)
  const reach = span + Math.abs(points[2 * a]) + Math.abs(points[2 * a + 1])
  return signedArea(points, a, b, c) > 2 * Number.EPSILON * span * reach
}

/**
 * Cuts from the first corner, unless that would leave a sliver or run outside. A structured grid is then cut the same
 * way throughout. Taking the shorter diagonal would leave herringbone seams, and a strong shock bulges on those.
 */
function splitQuadrangle(points: Float64Array, [a, b, c, d]: number[]): number[] | undefined {
  const first = Math.min(signedArea(points, a, b, c), signedArea(points, a, c, d))
  const second = Math.min(signedArea(points, b, c, d), signedArea(points, b, d, a))
  const pieces = first >= second / 4 ? [a, b, c, a, c, d] : [b, c, d, b, d, a]
  return hasArea(points, pieces[3], pieces[4], pieces[5]) ? pieces : undefined
}

/** Keeps one of each triangle: Gmsh 2.2 lists a cell once for every group that it is in. */
export function dropRepeats(triangles: Triangles, index: SideIndex, warnings: string[]): Triangles {
  const { points, cells, labels } = triangles
  const isFirst = Array.from(labels, (_, cell) => {
    const side = index.find(cells[3 * cell], cells[3 * cell + 1])
    return side === 3 * cell || cells[nextCorner(nextCorner(side))] !== cells[3 * cell + 2]
  })
  const kept = labels.filter((_, cell) => isFirst[cell])
  if (kept.length === labels.length) return triangles
  warnings.push(`Left out ${countOf(labels.length - kept.length, 'repeated triangle')}.`)
  return { points, cells: cells.filter((_, corner) => isFirst[Math.floor(corner / 3)]), labels: kept }
}

/** Two counter-clockwise cells that run along an edge the same way lie on the same side of it. */
export function refuseTwins({ points, cells, labels }: Triangles, index: SideIndex): void {
  cells.forEach((from, side) => {
    const to = cells[nextCorner(side)]
    const twin = index.find(from, to)
    if (twin === side) return
    const [first, second, third] = [twin, side, index.find(to, from)].map((s) => labels[Math.floor(s / 3)])
    const edge = `the edge from ${placeOfVertex(points, from)} to ${placeOfVertex(points, to)}`
    const fault =
      index.find(to, from) === NO_SIDE
        ? `cells ${first} and ${second} overlap at ${edge}`
        : `three cells (${first}, ${second} and ${third}) share ${edge}`
    throw new InputError(`${fault}; remove the overlapping surface or mesh that region again.`)
  })
}
