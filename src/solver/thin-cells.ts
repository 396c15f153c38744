// What the adaptive stabilization does differently in cells that are much longer than wide, as in a boundary layer's mesh.

/** ℓ: the length over which compression counts. It is the longest edge, unless the cell is thin. */
export function sensingLength(longestEdge: number, inradius: number): number {
  return Math.min(longestEdge, 10 * inradius)
}

/** Only such a cell can have a short edge, since every edge is longer than twice the inradius. */
export function isThin(longestEdge: number, inradius: number): boolean {
  return sensingLength(longestEdge, inradius) < longestEdge
}

/** A thin cell takes up to a tenth less time step, or noise grows in it between walls. */
export function stepFactor(longestEdge: number, inradius: number): number {
  return 1 - 0.1 * (1 - sensingLength(longestEdge, inradius) / longestEdge)
}

/** m: how strongly the velocities at a short edge's ends are tied. Without that, a slow layer forms on a wall and separates. */
export function shortEdgeWeight(edge: number, longestEdge: number): number {
  return 0.1 * Math.max(0, 1 - (5 * edge) / longestEdge)
}
