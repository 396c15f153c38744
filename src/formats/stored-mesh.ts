// The mesh as a run folder keeps it: already repaired, and in the order that the frames refer to.
import { z } from 'zod'
import { type Mesh, NO_SIDE } from '../mesh/mesh'
import { boundarySides, intervalOpposites, SideIndex } from '../mesh/topology'
import { damaged, NpzReader, writeNpz } from './npz'

const description = z.object({
  dimension: z.literal([1, 2]),
  boundaries: z.array(z.object({ name: z.string(), number: z.int().optional(), sides: z.array(z.int()) })),
})

export function looksLikeStoredMesh(head: string): boolean {
  return head.startsWith('PK\x03\x04') && head.startsWith('mesh.json', 30)
}

export function writeStoredMesh({ dimension, points, cells, boundaries }: Mesh): Uint8Array[] {
  return writeNpz({
    'mesh.json': JSON.stringify({ dimension, boundaries: boundaries.map((b) => ({ ...b, sides: [...b.sides] })) }),
    points: { values: points, columns: dimension },
    cells: { values: cells, columns: dimension + 1 },
  })
}

export function readStoredMesh(bytes: Uint8Array): Mesh {
  const archive = new NpzReader(bytes)
  const { data } = description.safeParse(archive.json('mesh.json'))
  if (!data) throw damaged()
  const { dimension } = data
  const points = archive.doubles('points')
  const cells = archive.integers('cells')
  const vertices = points.length / dimension
  if (cells.length === 0 || cells.length % (dimension + 1) !== 0) throw damaged()
  if (!points.every(Number.isFinite) || cells.some((vertex) => vertex < 0 || vertex >= vertices)) throw damaged()

  const opposite =
    dimension === 1 ? intervalOpposites(cells.length / 2) : new SideIndex(cells, vertices).pairUp().opposite
  const named = new Set(data.boundaries.flatMap(({ sides }) => sides))
  if (named.size !== boundarySides(opposite).length || [...named].some((side) => opposite[side] !== NO_SIDE))
    throw damaged()
  const boundaries = data.boundaries.map((boundary) => ({ ...boundary, sides: Int32Array.from(boundary.sides) }))
  return { dimension, points, cells, opposite, boundaries }
}
