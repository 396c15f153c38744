import { InputError } from '../../base/errors'
import { countOf } from '../../base/wording'
import type { MeshDraft } from '../draft'
import { boundingBox, signedArea, squaredDistance } from '../mesh'
import { indexLabels, missingNode } from './nodes'

/** Puts triangles in the place of a draft's polygons. */
export function splitPolygons(draft: MeshDraft, warnings: string[]): void {
  if (draft.polygons.length === 0) return
  const [positionOf, coordinates] = [indexLabels(draft.nodeLabels.values()), draft.coordinates.values()]
  warnings.push(`Split ${countOf(draft.polygons.length, 'polygon')} into triangles.`)
  for (const { label, nodes } of draft.polygons.splice(0)) {
    const points = nodes.flatMap((node) => {
      const position = positionOf(node) ?? missingNode(`cell ${label}`, node)
      return [...coordinates.subarray(3 * position, 3 * position + 3)]
    })
    const { min, max } = boundingBox({ dimension: 3, points })
    const extents = max.map((end, axis) => end - min[axis])
    const thinnest = extents.lastIndexOf(Math.min(...extents))
    const triangles = bestTriangles(points.filter((_, i) => i % 3 !== thinnest))
    if (!triangles)
      throw new InputError(`cell ${label} has no area or crosses itself; remove it or mesh that region again.`)
    for (const [a, b, c] of triangles) draft.addCell(label, nodes[a], nodes[b], nodes[c])
  }
}

/** Of all ways to cut a polygon, the one whose worst triangle is best. Corners may be in line, as at a hanging node. */
function bestTriangles(points: number[]): number[][] | undefined {
  const count = points.length / 2
  let area = 0
  for (let i = 2; i < count; i++) area += signedArea(points, 0, i - 1, i)
  const shapeOf = (a: number, b: number, c: number): number =>
    (Math.sign(area) * signedArea(points, a, b, c)) /
    (squaredDistance(points, a, b) + squaredDistance(points, b, c) + squaredDistance(points, c, a))

  // For the part from one corner to a later one: its worst triangle, and the apex of the triangle on its chord.
  const worst = new Float64Array(count * count).fill(Infinity)
  const apex = new Int32Array(count * count)
  for (let span = 2; span < count; span++) {
    for (let from = 0, to = span; to < count; from++, to++) {
      worst[from * count + to] = -Infinity
      for (let tip = from + 1; tip < to; tip++) {
        const shape = Math.min(worst[from * count + tip], worst[tip * count + to], shapeOf(from, tip, to))
        if (shape > worst[from * count + to]) [worst[from * count + to], apex[from * count + to]] = [shape, tip]
      }
    }
  }
  function within(from: number, to: number): number[][] {
    const tip = apex[from * count + to]
    return to - from < 2 ? [] : [...within(from, tip), [from, tip, to], ...within(tip, to)]
  }
  return worst[count - 1] > 0 ? within(0, count - 1) : undefined
}
