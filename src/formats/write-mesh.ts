// Meshes for other programs, line by line. Edges that had no name are written under "untagged".
import { joinGroups } from '../mesh/lines'
import { type Mesh, sideVertices } from '../mesh/mesh'

export const MESH_WRITERS = { gmsh: writeGmsh, su2: writeSu2 }
export type MeshFileFormat = keyof typeof MESH_WRITERS

export function formatOfName(path: string): MeshFileFormat | undefined {
  return /\.su2$/i.test(path) ? 'su2' : /\.msh$/i.test(path) ? 'gmsh' : undefined
}

/** Version 2.2, which more programs read than any other. */
function* writeGmsh(mesh: Mesh): Generator<string> {
  const { points, cells } = mesh
  const groups = joinGroups(mesh.boundaries, mesh.lines)
  const known = groups.map(({ number }) => number ?? 0)
  const keepsNumbers = known.every((number) => number > 0) && new Set(known).size === known.length
  const numbers = keepsNumbers ? known : groups.map((_, i) => i + 1)
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${groups.length + 1}\n`
  for (const [i, { name }] of groups.entries()) yield `1 ${numbers[i]} "${name.replace(/["\p{Cc}]/gu, '_')}"\n`
  const gas = Math.max(0, ...numbers) + 1
  yield `2 ${gas} "gas"\n$EndPhysicalNames\n$Nodes\n${points.length / 2}\n`
  for (let i = 0; i < points.length; i += 2) yield `${i / 2 + 1} ${points[i]} ${points[i + 1]} 0\n`
  yield `$EndNodes\n$Elements\n${groups.reduce((sum, { sides }) => sum + sides.length, cells.length / 3)}\n`
  let label = 1
  for (const [i, { sides }] of groups.entries()) {
    for (const side of sides)
      yield `${label++} 1 2 ${numbers[i]} ${numbers[i]} ${sideVertices(mesh, side)
        .map((vertex) => vertex + 1)
        .join(' ')}\n`
  }
  for (let i = 0; i < cells.length; i += 3)
    yield `${label++} 2 2 ${gas} 1 ${cells[i] + 1} ${cells[i + 1] + 1} ${cells[i + 2] + 1}\n`
  yield '$EndElements\n'
}

function* writeSu2(mesh: Mesh): Generator<string> {
  const { points, cells } = mesh
  const groups = joinGroups(mesh.boundaries, mesh.lines)
  yield `NDIME= 2\nNELEM= ${cells.length / 3}\n`
  for (let i = 0; i < cells.length; i += 3) yield `5 ${cells[i]} ${cells[i + 1]} ${cells[i + 2]} ${i / 3}\n`
  yield `NPOIN= ${points.length / 2}\n`
  for (let i = 0; i < points.length; i += 2) yield `${points[i]} ${points[i + 1]} ${i / 2}\n`
  yield `NMARK= ${groups.length}\n`
  for (const { name, sides } of groups) {
    // SU2 ends a name at the first blank.
    yield `MARKER_TAG= ${name.replace(/[\s%\p{Cc}]/gu, '_')}\nMARKER_ELEMS= ${sides.length}\n`
    for (const side of sides) yield `3 ${sideVertices(mesh, side).join(' ')}\n`
  }
}
