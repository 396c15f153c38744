import { InputError } from '../../base/errors'
import { compactIds } from '../../base/groups'
import { countOf, quote } from '../../base/wording'
import type { EdgeGroup, MeshDraft } from '../draft'
import { boundingBox } from '../mesh'

/** A draft whose cells and groups refer to vertices in the plane, numbered from 0. */
export interface PlanarDraft {
  points: Float64Array
  corners: Int32Array
  /** An end that no cell uses is -1. */
  groups: EdgeGroup[]
  nodeSets: Map<string, number[]>
}

/** A mesh counts as flat when its thickness is below this part of its width. Single precision stays under it. */
const FLATNESS = 1e-6

export function resolveNodes(draft: MeshDraft, warnings: string[]): PlanarDraft {
  const positionOf = indexLabels(draft.nodeLabels)
  const missing = (owner: string, label: number): never => {
    throw new InputError(`${owner} refers to node ${label}, which the file does not define; export the mesh again.`)
  }
  const corners = new Int32Array(draft.corners.length).map(
    (_, i) => positionOf(draft.corners[i]) ?? missing(`cell ${draft.cellLabels[i >> 2]}`, draft.corners[i]),
  )

  const { ids, newId, count } = compactIds(corners, draft.nodeLabels.length)
  const unused = draft.nodeLabels.length - count
  if (unused > 0) warnings.push(`Left out ${countOf(unused, 'node')} that no cell has as a corner.`)
  const coordinates = new Float64Array(3 * count)
  newId.forEach((vertex, node) => {
    if (vertex < 0) return
    for (let axis = 0; axis < 3; axis++) coordinates[3 * vertex + axis] = draft.coordinates[3 * node + axis]
    if (!Number.isFinite(coordinates[3 * vertex] + coordinates[3 * vertex + 1] + coordinates[3 * vertex + 2])) {
      throw new InputError(`node ${draft.nodeLabels[node]} has no finite position; export the mesh again.`)
    }
  })

  const groups = draft.groups.map((group) => ({
    ...group,
    ends: group.ends.map((label) => newId[positionOf(label) ?? missing(`boundary ${quote(group.name)}`, label)]),
  }))
  const nodeSets = new Map(
    [...draft.nodeSets].map(([name, labels]) => [name, labels.map((label) => newId[positionOf(label) ?? -1] ?? -1)]),
  )
  return { points: flatten(coordinates, warnings), corners: ids, groups, nodeSets }
}

function indexLabels(labels: number[]): (label: number) => number | undefined {
  const first = labels[0]
  if (labels.every((label, i) => label === first + i)) {
    return (label) => (label >= first && label < first + labels.length ? label - first : undefined)
  }
  const positions = new Map<number, number>()
  labels.forEach((label, i) => {
    if (positions.has(label)) throw new InputError(`node ${label} is defined twice; renumber the nodes.`)
    positions.set(label, i)
  })
  return (label) => positions.get(label)
}

/** Drops the coordinate that does not vary. */
function flatten(coordinates: Float64Array, warnings: string[]): Float64Array {
  const { min, max } = boundingBox({ dimension: 3, points: coordinates })
  const extents = max.map((end, axis) => end - min[axis])
  const thinnest = extents.lastIndexOf(Math.min(...extents))
  if (extents[thinnest] > FLATNESS * Math.max(...extents)) {
    throw new InputError('the cells form a surface in 3D; Staggerflow needs a mesh that lies flat in the x–y plane.')
  }
  const axes = [0, 1, 2].filter((axis) => axis !== thinnest)
  if (thinnest !== 2) {
    const [across, up] = axes.map((axis) => 'xyz'[axis])
    warnings.push(`The mesh lies in the ${across}–${up} plane: its ${across} and ${up} serve as x and y.`)
  }
  return new Float64Array((2 * coordinates.length) / 3).map((_, i) => coordinates[3 * (i >> 1) + axes[i & 1]])
}
