// Places where cells touch without sharing an edge. Read as they are, these would be walls in the middle of the gas.
import { InputError } from '../../base/errors'
import { Merger } from '../../base/groups'
import { formatNumber } from '../../base/wording'
import { distanceBetween } from '../mesh'
import type { OpenSide, Outline } from './outline'
import { placeOfVertex } from './triangles'

/** A gap of less than this part of its edges' length may be a seam that failed to close. */
const NARROW = 0.01

/** Merges the ends of untagged sides that lie on one another. A tagged seam is a thin wall, and stays. */
export function findDoubledNodes(outline: Outline): Merger | undefined {
  let merger: Merger | undefined
  outline.forNeighbours((side, other) => {
    if (side.isTagged || other.isTagged) return
    const isAt = (vertex: number, progress: number): boolean =>
      Math.abs(outline.offsetOf(vertex, side)) <= Math.min(side.across, other.across) &&
      Math.abs(outline.progressOf(vertex, side) - progress) <= side.along
    if (!isAt(other.to, 0) || !isAt(other.from, side.length)) return
    merger ??= new Merger(outline.triangles.points.length / 2)
    merger.merge(side.from, other.to)
    merger.merge(side.to, other.from)
  })
  return merger
}

export function refuseHangingNodes(outline: Outline): void {
  outline.forNeighbours((side, { from: node, isTagged }) => {
    // The two faces of a thin wall need not have the same nodes.
    if ((side.isTagged && isTagged) || Math.abs(outline.offsetOf(node, side)) > side.across) return
    const progress = outline.progressOf(node, side)
    if (Math.min(progress, side.length - progress) <= 2 * side.along) return
    throw new InputError(
      `a hanging node at ${placeOfVertex(outline.triangles.points, node)} lies on an edge of cell ${outline.labelOf(side)}; ` +
        'make the mesh conforming, so that neighbours share whole edges.',
    )
  })
}

/** On untagged sides that face one another, too far apart to be welded. */
export function notesOnGaps(outline: Outline): string[] {
  const { points } = outline.triangles
  let found: { side: OpenSide; gap: number } | undefined
  outline.forNeighbours((side, other) => {
    if (found || side.isTagged || other.isTagged || side.from === other.to || side.to === other.from) return
    const gap = Math.max(distanceBetween(points, side.from, other.to), distanceBetween(points, side.to, other.from))
    if (gap < NARROW * side.length) found = { side, gap }
  })
  if (!found) return []
  return [
    `Two untagged edges at ${placeOfVertex(points, found.side.from)} are only ${formatNumber(found.gap, 2)} apart, and stay ` +
      'boundaries. If gas should pass there, merge their nodes in your mesher.',
  ]
}
