import { cellCount, type Mesh, NO_SIDE } from '../../mesh/mesh'
import type { Connectivity } from '../../mesh/periodic'
import type { Degrees } from '../scheme'

/** Where the unknowns live. Plain data, so that it can be stored and sent to the window. */
export interface Space {
  mesh: Mesh
  degrees: Degrees
  /** For each cell, the node of each of its velocity basis functions. Cells that share a node share its velocity. */
  cellNodes: Int32Array
  nodeCount: number
}

/** Bernstein coefficients: of density and internal energy by cell, and of velocity by node. */
export interface State {
  density: Float64Array
  energy: Float64Array
  /** `dimension` components for each node. */
  velocity: Float64Array
  /** Y, by cell: what a steady run with the adaptive stabilization remembers from step to step. It starts at 0. */
  returnedWork?: Float64Array
}

export function createSpace(mesh: Mesh, { opposite, vertices, vertexCount }: Connectivity, degrees: Degrees): Space {
  const cells = cellCount(mesh)
  if (degrees.velocity === 0) {
    return { mesh, degrees, cellNodes: new Int32Array(cells).map((_, cell) => cell), nodeCount: cells }
  }
  if (degrees.velocity === 1) return { mesh, degrees, cellNodes: vertices, nodeCount: vertexCount }

  const corners = mesh.dimension + 1
  const edges = mesh.dimension === 1 ? 1 : 3
  const cellNodes = new Int32Array(cells * (corners + edges))
  const edgeSlot = (side: number): number => Math.floor(side / corners) * (corners + edges) + corners + (side % corners)
  let nodeCount = vertexCount
  for (let cell = 0; cell < cells; cell++) {
    for (let i = 0; i < corners; i++) cellNodes[cell * (corners + edges) + i] = vertices[cell * corners + i]
    for (let side = cell * corners; side < cell * corners + edges; side++) {
      const numbered = mesh.dimension === 2 && opposite[side] !== NO_SIDE && opposite[side] < side
      cellNodes[edgeSlot(side)] = numbered ? cellNodes[edgeSlot(opposite[side])] : nodeCount++
    }
  }
  return { mesh, degrees, cellNodes, nodeCount }
}

export function createState({ mesh, degrees, nodeCount }: Space): State {
  const coefficients = degrees.thermodynamic === 0 ? cellCount(mesh) : mesh.cells.length
  // One large block goes back to the system when it is freed. Three smaller ones may stay with the allocator.
  const all = new Float64Array(2 * coefficients + nodeCount * mesh.dimension)
  return {
    density: all.subarray(0, coefficients),
    energy: all.subarray(coefficients, 2 * coefficients),
    velocity: all.subarray(2 * coefficients),
  }
}

/** Both are states of the same problem. */
export function assignState(target: State, source: State): State {
  target.density.set(source.density)
  target.energy.set(source.energy)
  target.velocity.set(source.velocity)
  if (source.returnedWork) target.returnedWork?.set(source.returnedWork)
  return target
}

export function copyState({ density, energy, velocity, returnedWork }: State): State {
  const copy = { density: density.slice(), energy: energy.slice(), velocity: velocity.slice() }
  return returnedWork ? { ...copy, returnedWork: returnedWork.slice() } : copy
}
