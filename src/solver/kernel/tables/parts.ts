// What the builder of the tables is given, and gives back besides them. This file is TypeScript and AssemblyScript at once.
// The numbers follow those that `../layout.ts` gives to the tables.

export const POINTS = 100
export const CELLS = 101
/** Across periodic seams too. */
export const OPPOSITE = 102
export const NODES = 103
/** By cell. */
export const AREAS = 104
export const LONGEST_EDGES = 105
export const INRADII = 106
export const CROSSING_LENGTHS = 107
export const WIDENINGS = 108
/** By corner. It is empty if no wall is curved. */
export const WALL_WIDENINGS = 109
/** By boundary face. */
export const BOUNDARY_SIDES = 110
export const BOUNDARY_KINDS = 111

/** The cell at each of the kernel's positions. Block `b` starts at position `b * BLOCK_CELLS`. */
export const CELL_AT = 112
/** The node of each copy. */
export const NODE_OF_COPY = 113
/** The builder's own: the interior faces, block by block. */
export const LISTED_FACES = 114
