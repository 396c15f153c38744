import { cellCount } from '../mesh/mesh'
import { type BoundaryFaces, listBoundaryFaces } from './boundary-faces'
import { Element } from './elements/element'
import { domainLength, Geometry } from './elements/geometry'
import { createSpace, type Space } from './elements/space'
import type { Problem } from './problem'
import { DEGREES } from './scheme'

/** A problem with all that can be worked out before the first step. Both engines start from it. */
export interface Discretization extends Problem {
  dimension: number
  cellCount: number
  element: Element
  space: Space
  geometry: Geometry
  boundary: BoundaryFaces
  /** How far the limiter lets a vertex value pass its bounds, as a part of the cell's mean. */
  widening(cell: number): number
}

/** Without this margin the limiter clips smooth extrema, and the order of convergence stalls. */
function limiterWidening(relativeCellSize: number): number {
  return 10 * relativeCellSize * Math.sqrt(relativeCellSize)
}

export function discretize(problem: Problem): Discretization {
  const { mesh, connectivity, scheme, patches } = problem
  const geometry = new Geometry(mesh)
  const length = domainLength(mesh, geometry)
  return {
    ...problem,
    dimension: mesh.dimension,
    cellCount: cellCount(mesh),
    element: new Element(mesh.dimension, DEGREES[scheme.name]),
    space: createSpace(mesh, connectivity, DEGREES[scheme.name]),
    geometry,
    boundary: listBoundaryFaces(patches),
    widening: (cell) => limiterWidening(geometry.longestEdge[cell] / length),
  }
}
