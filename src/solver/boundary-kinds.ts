// How a ghost state is made, and the four values that each face point is given for it. The kernel compiles this file too.

/** (0, Nx, Ny, 0): the normal about which the velocity is mirrored. */
export const WALL = 0
/** Nothing: the ghost is the cell's mean state. */
export const OUTFLOW = 1
/** (ρ, u, v, p) */
export const GIVEN = 2
/** (ρ, dx, dy, p): the still gas outside, and the direction in which it enters. */
export const OPENING = 3
/** As for an opening, which it is unless a supersonic stream leaves or grazes it. Then it is an outflow. */
export const HELD_OUTFLOW = 4
/** (j, R T₀, 0, 0): the mass that enters per area and time, and its total temperature. */
export const MASS_FLOW = 5
