import { createHash } from 'node:crypto'
import { Memo } from '../base/memo'
import type { Mesh } from '../mesh/mesh'

const checksums = new Memo<Mesh, string>()

/** What a mesh is known by. It is the same whichever file, format or run the mesh has come from. */
export function meshChecksum(mesh: Mesh): string {
  return checksums.get(mesh, [], () => {
    const { dimension, points, cells, boundaries, lines = [] } = mesh
    const outline = boundaries.map(({ name, number, sides }) => [name, number, sides.length])
    const hash = createHash('sha256').update(JSON.stringify([dimension, points.length, cells.length, outline]))
    for (const numbers of [points, cells, ...boundaries.map(({ sides }) => sides)]) hash.update(numbers)
    // These come last, so that a mesh without lines has the checksum that older journals know it by.
    for (const { name, number, sides } of lines) hash.update(JSON.stringify([name, number, sides.length])).update(sides)
    return hash.digest('hex')
  })
}
