import { cellCount } from '../mesh/mesh'
import { steppingRadius } from './axis'
import { type BoundaryFaces, listBoundaryFaces } from './boundary-faces'
import { curvatureAtVertices, wallCurvatures } from './curved-walls'
import { Element } from './elements/element'
import { domainLength, Geometry } from './elements/geometry'
import { createSpace, type Space } from './elements/space'
import type { Problem } from './problem'
import { DEGREES } from './scheme'
import { stepFactor } from './thin-cells'

/** A problem with all that can be worked out before the first step. Both engines start from it. */
export interface Discretization extends Problem {
  dimension: number
  cellCount: number
  element: Element
  space: Space
  geometry: Geometry
  boundary: BoundaryFaces
  /** By side, for the wall edges whose curve the scheme follows. */
  curvatures: Map<number, number>
  domainLength: number
  /** Whether a state has `returnedWork`. */
  returnsWork: boolean
  /** A wave's crossing time is this over its speed. */
  crossingLength(cell: number): number
  /** How far the limiter lets a vertex value pass its bounds, as a part of the cell's mean. */
  widening(cell: number): number
  /** How much further at a corner on a curved wall, where all the means lie to one side of the gradient that turns the flow. */
  wallWidening(corner: number): number
}

/** Without this margin the limiter clips smooth extrema, and the order of convergence stalls. */
function limiterWidening(relativeCellSize: number): number {
  return 10 * relativeCellSize * Math.sqrt(relativeCellSize)
}

/** A mesh that is refined from the user's takes `inherited` from that. */
export function discretize(
  problem: Problem,
  inherited?: Pick<Discretization, 'curvatures' | 'domainLength'>,
): Discretization {
  const { mesh, connectivity, scheme, steady } = problem
  const geometry = new Geometry(mesh)
  const { longestEdge, inradius } = geometry
  const length = inherited?.domainLength ?? domainLength(mesh, geometry)
  const adaptive = scheme.stabilization === 'adaptive'
  const curvatures =
    inherited?.curvatures ?? (adaptive && mesh.dimension === 2 ? wallCurvatures(problem) : new Map<number, number>())
  const atVertices = curvatures.size > 0 ? curvatureAtVertices(problem, curvatures) : undefined
  return {
    dimension: mesh.dimension,
    // Not first: V8 gives such a copy a new shape every time, and would compile a regrid's loops again for each.
    ...problem,
    cellCount: cellCount(mesh),
    element: Element.of(mesh.dimension, DEGREES[scheme.name]),
    space: createSpace(problem, connectivity, DEGREES[scheme.name]),
    geometry,
    boundary: listBoundaryFaces(problem),
    curvatures,
    domainLength: length,
    returnsWork: steady && adaptive && scheme.correction,
    crossingLength: (cell) =>
      2 * steppingRadius(problem, geometry, cell) * (adaptive ? stepFactor(longestEdge[cell], inradius[cell]) : 1),
    widening: (cell) => limiterWidening(longestEdge[cell] / length),
    wallWidening: (corner) =>
      atVertices ? 2 * longestEdge[Math.floor(corner / 3)] * atVertices[connectivity.vertices[corner]] : 0,
  }
}
