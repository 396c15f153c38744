export interface ElementType {
  /** From 1 for a point to 8 for a hexahedron. Corners come first among the nodes. */
  corners: number
  nodes: number
}

/** From a table that has, for each number of corners, a format's type numbers with their numbers of nodes. */
export function elementTypes(table: Record<number, Record<number, number>>): Map<number, ElementType> {
  return new Map(
    Object.entries(table).flatMap(([corners, types]) =>
      Object.entries(types).map(([type, nodes]) => [Number(type), { corners: Number(corners), nodes }] as const),
    ),
  )
}
