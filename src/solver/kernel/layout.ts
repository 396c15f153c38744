// The kernel's memory, as both sides see it. This file is TypeScript and AssemblyScript at once.
//
// Cells go in pairs, one in each lane of a vector, and pairs in blocks. A block has its own copy of every node that
// it touches, so that a thread can work on it without locks.

export const BLOCK_CELLS = 512
/** A block is made of tiles, which are the units in which the gas is found uniform or not. */
export const TILE_CELLS = 32

/** Below this address lie the module's own constants. */
export const HEADER = 4096

// The header: 32-bit words. First the addresses of the tables, which change only with the mesh.
export const BLOCKS = 0
export const NEIGHBOURS = 1
export const SHAPES = 2
export const SIZES = 3
export const CELL_NODES = 4
export const FACES = 5
export const BOUNDARY_FACES = 6
export const INVERSE_NODE_SIZES = 7
export const SHARED_NODES = 8
export const EXCHANGE = 9
export const NODE_SUMS = 10
export const NODAL_DENSITIES = 11
export const DENSITY_RESIDUALS = 12
export const ENERGY_RESIDUALS = 13
export const VELOCITY_RESIDUALS = 14
export const CORRECTED_RESIDUALS = 15
export const SENSORS = 16
export const KINETIC_GAINS = 17
export const BOUNDARY_VALUES = 18
export const BOUNDARY_FLUXES = 19
export const CAUTIOUS = 20
export const FAILURES = 21
export const SCRATCH = 22
export const BLOCK_COUNT = 23
export const BOUNDARY_COUNT = 24
export const EXCHANGE_SLOTS = 25
/** A state is its densities and any partial ones, then its energies and any Γ, and its velocities: this many bytes on. */
export const ENERGY_OFFSET = 26
export const VELOCITY_OFFSET = 27
/** 1 if each cell and node has a time step of its own, in the two tables that follow. */
export const STEADY = 28
export const CELL_STEPS = 29
export const NODE_STEPS = 30
export const THREAD_COUNT = 31
// Then the step in hand: the state at tⁿ, that whose residuals stage 1 takes, stage 1's result, and the final one.
export const OLD_STATE = 32
export const FIRST_SOURCE = 33
export const PREDICTED_STATE = 34
export const NEXT_STATE = 35
export const ANY_CAUTIOUS = 36
export const ANY_FAILURE = 37
/** The threads are to work from the one pass up to the other. */
export const FIRST_PASS = 38
export const END_PASS = 39
// Doubles, counted from the header's start.
export const GAMMA = 20
export const DURATION = 21
// Tables again: the threads' portions, each tile's uniform state, and the tiles that each block watches.
export const PORTIONS = 44
export const TILE_STATES = 45
export const WATCHED_TILES = 46
/** 1 if quiet blocks are skipped in this step. */
export const SKIPPING = 47
// Signals to the threads, on a cache line of their own.
export const GENERATION = 48
export const STOPPED = 49
/** 1 while the tables are made for a new mesh, and how many helpers may be reading them. */
export const PAUSED = 50
export const AT_WORK = 51
export const SIGNALS_END = 64
/** The table of the blocks that have thin cells or touch a curved wall. */
export const IRREGULARITIES = 64
/** In a steady run of K2T1: each cell's χ at tⁿ and the larger of its two, and how many bytes into a state its Y is. */
export const FIRST_SHEARS = 65
export const LARGER_SHEARS = 66
export const WORK_OFFSET = 67
/** About an axis: each pair's ring, and w at the two ends of each interior face. */
export const RINGS = 68
export const FACE_WEIGHTS = 69
/** With several gases: Φ^Γ and then each Φ^m, as whole fields, and the partial fluxes through each boundary face. */
export const GAS_RESIDUALS = 70
export const PARTIAL_FLUXES = 71
export const GAS_COUNT = 72
/** The size of one field of cells, and that of one channel of NODE_SUMS. */
export const FIELD_BYTES = 73
export const CHANNEL_BYTES = 74
// Doubles again: the range of Γ, and the constant of each gas.
export const LEAST_CAPACITY = 40
export const MOST_CAPACITY = 41
export const GAS_CONSTANTS = 42
export const HEADER_WORDS = 96

// Two tables have a second use while they are idle.
/** What the faces need to know of the cells. From a stage's start until the momentum correction. */
export const TRAITS = CORRECTED_RESIDUALS
/** θ. From the last sweep to the step's end. */
export const NODAL_MOMENTA = NODAL_DENSITIES

// A thread's portion of the blocks: words, which fill two cache lines.
export const FIRST_BLOCK = 0
export const PORTION_BLOCKS = 1
/** A word for each pass. */
export const TASKS_LEFT = 2
export const PORTION_WORDS = 32

// What a cell's byte in FAILURES holds: the first of these that happened to it, plus 2 in the second stage.
export const DENSITY_FAILED = 1
export const ENERGY_FAILED = 2

// A block: 32-bit words. Vertices come first among its nodes, and among its shared nodes.
export const FIRST_PAIR = 0
export const PAIR_COUNT = 1
export const FIRST_NODE = 2
export const NODE_COUNT = 3
export const VERTEX_COUNT = 4
export const FIRST_FACE_PAIR = 5
export const FACE_PAIR_COUNT = 6
export const FIRST_BOUNDARY_FACE = 7
export const BOUNDARY_FACE_COUNT = 8
export const FIRST_SHARED = 9
export const SHARED_COUNT = 10
export const SHARED_VERTEX_COUNT = 11
export const FIRST_NEIGHBOUR = 12
export const NEIGHBOUR_COUNT = 13
export const FIRST_WATCHED = 14
export const WATCHED_COUNT = 15
/** How many of the step's passes the block has been through, and how many threads sleep until that changes. */
export const PROGRESS = 16
export const SLEEPERS = 17
/** 1 if no wave can reach the block in this step. */
export const QUIET = 18
/** 1 if any of its cells has χ > 0 in this stage. */
export const SHEARED = 19
/** A double, counted from the block's start. */
export const CROSSING_TIME = 10
/** Its rows in IRREGULARITIES: one for each pair, or none. */
export const FIRST_IRREGULAR = 22
export const IRREGULAR_COUNT = 23
export const BLOCK_WORDS = 32

// A pair's shape: vectors. |K| ∇λ of the three corners, the longest edge, and 1 / (|K|² μ).
export const GRADIENT_X = 0
export const GRADIENT_Y = 3
export const LONGEST_EDGE = 6
export const INVERSE_STEEPNESS = 7
export const SHAPE_VECTORS = 8

// A pair's irregularity: vectors. The limiter's further widening at each corner, each side's m, and ℓ.
export const WALL_WIDENING = 0
export const SHORT_EDGE_WEIGHT = 3
export const SENSING_LENGTH = 6
export const IRREGULAR_VECTORS = 7

// A pair's ring: vectors. w at each corner comes first, and then w̄, w′ |K| and η.
export const MEAN_WEIGHT = 3
export const FLARE = 4
export const HOOP = 5
/** K1T0: for each side, how near its quadrature point is to its start. */
export const START_SHARE = 6
export const K1T0_RING_VECTORS = 9
/** K2T1: 3 ∫ w φ / ∫ w for each corner, and the lower triangle of the inverse of the means of w φ φ, row by row. */
export const TRIPLE_SHARE = 6
export const INVERSE_MASS = 9
export const K2T1_RING_VECTORS = 15

// A tile's state: vectors. (ρ, e), which is NaN unless the tile is uniform, (u, v), and Γ and each partial density.
export const TILE_THERMODYNAMIC = 0
export const TILE_VELOCITY = 1
export const TILE_GASES = 2
export const TILE_VECTORS = 6

// A pair's traits: vectors. s, χ, χ′ and |ū|² / 2. Rows are as long as those of the table that they borrow.
export const WAVE_SPEED = 0
export const SHEAR = 1
export const PURE_SHEAR = 2
export const KINETIC_ENERGY = 3
export const TRAIT_VECTORS = 12

// A pair's size: vectors.
export const AREA = 0
export const WIDENING = 1
export const CROSSING_LENGTH = 2
export const SIZE_VECTORS = 3

// A pair of interior faces: three vectors, then two words (one for each lane) for each of the byte offsets.
// A face runs from its first end to its second with the inner cell on its left.
export const NORMAL_X = 0
export const NORMAL_Y = 1
export const LENGTH = 2
/** Of the two ends' coefficients among a state's densities or energies. */
export const INNER_ENDS = 6
export const OUTER_ENDS = 8
/** Of both ends and the middle among the block's nodes. */
export const FACE_NODES = 10
/** Of the two cells' sides in the scratch space. */
export const INNER_SIDE = 13
export const OUTER_SIDE = 14
export const FACE_VECTORS = 8

// A boundary face: the normal and length as doubles, in the same order, and then words.
export const BOUNDARY_CELL = 6
export const BOUNDARY_SIDE = 7
export const BOUNDARY_KIND = 8
/** Its position in `BoundaryFaces`. */
export const BOUNDARY_INDEX = 9
/** Two doubles: w at its ends. */
export const END_WEIGHTS = 5
export const BOUNDARY_WORDS = 14

// A node that other blocks have too: words. Each block puts its part of a sum in one of the node's exchange slots.
export const SHARED_NODE = 0
export const OWN_SLOT = 1
export const FIRST_SLOT = 2
export const SLOT_COUNT = 3
/** A double: the part of the node's ∫ w ψ that lies in this block. */
export const OWN_SIZE = 2
export const SHARED_WORDS = 6

// What a pair of cells receives from the faces on one side: vectors, already integrated with the points' weights.
export const SIDE_MOMENTUM_X = 0
export const SIDE_MOMENTUM_Y = 1
export const SIDE_ENERGY = 2
export const SIDE_PRESSURE_JUMP = 3
/** These follow for each quadrature point in turn. */
export const POINT_MASS = 4
export const POINT_TRACTION_X = 5
export const POINT_TRACTION_Y = 6
export const POINT_ENERGY_EXCESS = 7
export const POINT_VECTORS = 4
export const SIDE_VECTORS = 12

// A thread's scratch space: bytes. One pair of sides more than a block needs takes what belongs to other blocks.
// Several gases need the sides twice.
export const LOCALS_BYTES = 4096
export const NODE_VALUES_BYTES = (6 * BLOCK_CELLS + 1) * 16
export const SIDES_BYTES = (BLOCK_CELLS / 2 + 1) * 3 * SIDE_VECTORS * 16
export const SCRATCH_BYTES = LOCALS_BYTES + NODE_VALUES_BYTES + 2 * SIDES_BYTES
