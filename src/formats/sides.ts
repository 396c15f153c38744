import { edgesOf, SOLID_FACES } from '../mesh/draft'

/** The edges of a triangle or a quadrangle, or the faces of a prism or a hexahedron, by its corners. */
export function sidesOfCell(nodes: number[], corners: number): number[][] {
  return SOLID_FACES[corners]?.map((face) => face.map((corner) => nodes[corner])) ?? edgesOf(nodes.slice(0, corners))
}

/** The same for a side whichever cell it is seen from. */
export function keyOfSide(nodes: number[]): string {
  return [...nodes].sort((a, b) => a - b).join()
}

/** Of all these cells' sides, those that only one cell has, by their keys. */
export function freeSides(sides: Iterable<number[]>): Map<string, number[]> {
  const free = new Map<string, number[]>()
  for (const side of sides) {
    const key = keyOfSide(side)
    if (!free.delete(key)) free.set(key, side)
  }
  return free
}
