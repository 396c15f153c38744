import { type Mesh, nextCorner, NO_SIDE } from './mesh'

/** The boundary side that carries on from where this one ends. Turning about the vertex is sure even at a pinch. */
export function nextBoundarySide({ opposite }: Pick<Mesh, 'opposite'>, side: number): number {
  let next = nextCorner(side)
  while (opposite[next] !== NO_SIDE) next = nextCorner(opposite[next])
  return next
}

/**
 * Puts boundary sides in order, as runs that have the gas on their left. A run also ends wherever `breaks` says so.
 * Runs come from left to right, and then from the bottom up, so that their order does not depend on the numbering.
 */
export function chainsOf(
  mesh: Mesh,
  sides: ArrayLike<number>,
  breaks?: (side: number, next: number) => boolean,
): number[][] {
  const left = new Set(Array.from(sides))
  const following = new Map<number, number>()
  for (const side of left) {
    const next = nextBoundarySide(mesh, side)
    if (left.has(next) && !breaks?.(side, next)) following.set(side, next)
  }
  const coordinate = (side: number, axis: number): number => mesh.points[2 * mesh.cells[side] + axis]
  const continued = new Set(following.values())
  // A closed loop starts at its rightmost point, which on an airfoil is the trailing edge.
  const starts = [...left].sort(
    (a, b) => Number(continued.has(a)) - Number(continued.has(b)) || coordinate(b, 0) - coordinate(a, 0),
  )

  const chains: number[][] = []
  for (const start of starts) {
    const chain: number[] = []
    for (let side: number | undefined = start; side !== undefined && left.delete(side); side = following.get(side))
      chain.push(side)
    if (chain.length > 0) chains.push(chain)
  }
  const middle = (chain: number[], axis: number): number =>
    Math.fround(
      chain.reduce((sum, side) => sum + coordinate(side, axis) + coordinate(nextCorner(side), axis), 0) / chain.length,
    )
  return chains
    .map((chain) => ({ chain, x: middle(chain, 0), y: middle(chain, 1) }))
    .sort((a, b) => a.x - b.x || a.y - b.y)
    .map(({ chain }) => chain)
}
