// The meshes of a run that adapts. The folder keeps the roots once, and each frame its tree of splits.
import { damaged, NpzReader, writeNpz } from '../../formats/npz'
import { type Mesh, NO_SIDE } from '../../mesh/mesh'
import type { Roots } from '../../mesh/tree/roots'
import { SplitTree } from '../../mesh/tree/split-tree'
import { TreeMesh } from '../../mesh/tree/tree-mesh'
import { createSpace, type Space } from '../../solver/elements/space'

export function writeRoots({ connectivity, twins, bulges }: Roots): Uint8Array[] {
  return writeNpz({
    twins: { values: twins, columns: 3 },
    joined_sides: { values: connectivity.opposite, columns: 3 },
    joined_vertices: { values: connectivity.vertices, columns: 3 },
    bulges: { values: bulges, columns: 6 },
  })
}

export function readRoots(mesh: Mesh, bytes: Uint8Array): Roots {
  const archive = new NpzReader(bytes)
  const [twins, opposite, vertices] = ['twins', 'joined_sides', 'joined_vertices'].map((name) => archive.integers(name))
  const bulges = archive.doubles('bulges')
  const sides = mesh.cells.length
  const fits =
    [twins, opposite, vertices].every(({ length }) => length === sides) &&
    [0, 2 * sides].includes(bulges.length) &&
    twins.every((twin, side) => twin === NO_SIDE || twins[twin] === side)
  if (!fits) throw damaged()
  const vertexCount = vertices.reduce((most, vertex) => Math.max(most, vertex + 1), 0)
  return { mesh, connectivity: { opposite, vertices, vertexCount }, twins, bulges }
}

/** Gives each frame its space. Frames that are read in turn and have the same mesh get the very same one. */
export class FrameSpaces {
  private last?: Space

  /** `coarse` is on the user's mesh. */
  constructor(
    readonly coarse: Space,
    readonly roots?: Roots,
  ) {}

  of(frame: NpzReader): Space {
    const { roots, coarse, last } = this
    if (!roots) return coarse
    const splits = frame.bytes('splits')
    const known = last?.mesh.refinement?.splits
    if (last && known && Buffer.compare(known, splits) === 0) return last
    const tree = SplitTree.from(roots, splits)
    if (!tree) throw damaged()
    const { mesh, connectivity } = new TreeMesh(tree)
    return (this.last = createSpace({ mesh, revolution: coarse.revolution }, connectivity, coarse.degrees))
  }
}
