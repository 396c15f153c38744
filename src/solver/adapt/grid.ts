import { type Roots, rootsOf } from '../../mesh/tree/roots'
import { SplitTree } from '../../mesh/tree/split-tree'
import { TreeMesh } from '../../mesh/tree/tree-mesh'
import { type Discretization, discretize } from '../discretization'

/** A problem on one of the meshes that refining the user's can give. */
export interface Grid {
  cells: TreeMesh
  problem: Discretization
}

export function rootsOfProblem({ mesh, connectivity, curvatures, revolution }: Discretization): {
  roots: Roots
  flattened: number
} {
  return rootsOf(mesh, connectivity, curvatures, revolution !== undefined)
}

/** The user's mesh itself, or the one that a stored frame's splits make of it. */
export function gridWith(coarse: Discretization, roots: Roots, splits?: Uint8Array): Grid {
  const tree = splits ? SplitTree.from(roots, splits) : new SplitTree(roots)
  if (!tree) throw new Error('A stored mesh does not belong to its roots.')
  return gridOf(coarse, tree)
}

/** `coarse` is on the tree's roots. The halves of an edge inherit its condition and its curvature. */
export function gridOf(coarse: Discretization, tree: SplitTree): Grid {
  const cells = new TreeMesh(tree)
  const curvatures = new Map<number, number>()
  for (const [side, curvature] of coarse.curvatures)
    for (const part of cells.partsOf([side])) curvatures.set(part, curvature)
  const patches = coarse.patches.map((patch) => ({ ...patch, sides: cells.partsOf(patch.sides) }))
  const { revolution, gas, scheme, steady, initial, startsUniform, domainLength } = coarse
  const { mesh, connectivity } = cells
  const problem = { mesh, revolution, connectivity, gas, scheme, steady, initial, startsUniform, patches }
  return { cells, problem: discretize(problem, { curvatures, domainLength }) }
}
