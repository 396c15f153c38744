// How a ghost state is made. The kernel compiles this file too.
export const WALL = 0
export const OUTFLOW = 1
export const GIVEN = 2
export const RESERVOIR = 3
