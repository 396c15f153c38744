// The mesh as a run folder keeps it: already repaired, and in the order that the frames refer to.
import { z } from 'zod'
import { withLines } from '../mesh/lines'
import { type Boundary, type Mesh, NO_SIDE } from '../mesh/mesh'
import { boundarySides, intervalOpposites, SideIndex } from '../mesh/topology'
import { damaged, type NpzEntry, NpzReader, writeNpz } from './npz'

const group = z.object({ name: z.string(), number: z.int().optional(), sides: z.array(z.int()) })

const description = z.object({
  dimension: z.literal([1, 2]),
  boundaries: z.array(group),
  /** Only in a mesh that has some. The flow does not depend on them, so a reader may ignore them. */
  lines: z.array(group).default([]),
})

export function looksLikeStoredMesh(head: string): boolean {
  return head.startsWith('PK\x03\x04') && head.startsWith('mesh.json', 30)
}

/** `more` goes into the same file. */
export function writeStoredMesh(
  { dimension, points, cells, boundaries, lines }: Mesh,
  more: Record<string, NpzEntry> = {},
): Uint8Array[] {
  const plain = (each: Boundary): z.infer<typeof group> => ({ ...each, sides: [...each.sides] })
  return writeNpz({
    'mesh.json': JSON.stringify({ dimension, boundaries: boundaries.map(plain), lines: lines?.map(plain) }),
    points: { values: points, columns: dimension },
    cells: { values: cells, columns: dimension + 1 },
    ...more,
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
  const isInside = (side: number): boolean => dimension === 2 && opposite[side] >= 0
  if (!data.lines.every(({ sides }) => sides.every(isInside))) throw damaged()
  const [boundaries, lines] = [data.boundaries, data.lines].map((groups) =>
    groups.map((each) => ({ ...each, sides: Int32Array.from(each.sides) })),
  )
  return withLines({ dimension, points, cells, opposite, boundaries }, lines)
}
