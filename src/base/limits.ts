// The most that Staggerflow takes on. `docs/limits.md` states these.

export const MOST_CELLS = 4_000_000
/** Formats count their boundary edges among their elements. */
export const MOST_ELEMENTS = 1.05 * MOST_CELLS
/** Higher-order cells have several nodes each. */
export const MOST_NODES = 3 * MOST_CELLS
/** Of a file. */
export const MOST_BYTES = 2 ** 30
export const MOST_CASE_BYTES = 16 * 2 ** 20
export const MOST_FRAMES = 10_000
/** Of adaptive refinement. */
export const MOST_SPLITS = 10
/** Slurm takes no longer job array by default. */
export const MOST_SWEEP_POINTS = 1000
export const MOST_GASES = 4
export const MOST_PIXELS = 8000
export const MOST_PROBE_POINTS = 1_000_000
/** Between two frames, that point probes record every one of. */
export const MOST_PROBED_STEPS = 100_000
export const MOST_TABLE_VALUES = 200_000
/** That one mesh is read from. Together, and unpacked, they may be as large as one file. */
export const MOST_MESH_FILES = 1000
/** Blocks or zones of one mesh. */
export const MOST_BLOCKS = 1000
export const MOST_POLYGON_CORNERS = 64
/** Of a CGNS file's tree. */
export const MOST_TREE_NODES = 100_000
