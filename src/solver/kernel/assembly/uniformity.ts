// Which blocks no wave can reach in a step. It follows from the state and the boundary values alone.
import * as layout from '../layout'
import { boundaryFaceAt, findGhost } from './boundary'
import { DENSITY, PRESSURE, VELOCITY_X, VELOCITY_Y } from './hllc'
import { both, first, firsts, Lanes, lanesAt, magnitude, second, seconds } from './lanes'
import { gamma, header, pairNodes, Task, word, wordAddress } from './memory'
import { nodeAddress } from './nodes'
import { COEFFICIENTS, NODES, STAGES } from './scheme'

/** Relative differences below this are what rounding leaves in a uniform gas. */
const ROUNDING = 1e-13
const TILE_PAIRS = layout.TILE_CELLS / 2

// A tile's state is two vectors: (ρ, e), which is NaN unless the tile is uniform, and (u, v).
export const THERMODYNAMIC = 0
export const VELOCITY = 1

function tileState(tile: i32): Lanes {
  return lanesAt(header(layout.TILE_STATES)).from(2 * tile)
}

/** The state of a block's first tile, and so of all of a quiet block. */
export function blockState(block: usize): Lanes {
  return tileState(word(block, layout.FIRST_PAIR) / TILE_PAIRS)
}

function isNear(value: v128, expected: v128, scale: v128): v128 {
  return f64x2.le(magnitude(value - expected), scale * both(ROUNDING))
}

/** √(e/ρ), which is about the speed of sound. */
function speedScale(state: Lanes): v128 {
  return both(sqrt(second(state[THERMODYNAMIC]) / first(state[THERMODYNAMIC])))
}

/** Finds the state of each of a block's tiles. */
export function surveyTiles(task: Task): void {
  const states = blockState(task.block)
  for (let pair = 0, count = task.pairCount; pair < count; pair += TILE_PAIRS)
    surveyCells(task, pair, min(count, pair + TILE_PAIRS), states.from((2 * pair) / TILE_PAIRS))
  for (let i = 0, count = task.word(layout.BOUNDARY_FACE_COUNT); i < count; i++) {
    const face = boundaryFaceAt(task, i)
    surveyGhosts(task, face, states.from(2 * (word(face, layout.BOUNDARY_CELL) / layout.TILE_CELLS)))
  }
}

function surveyCells(task: Task, from: i32, to: i32, state: Lanes): void {
  const densities = task.densities(task.old)
  const energies = task.energies(task.old)
  const velocities = task.velocities(task.old)
  const cellNodes = task.cellNodes
  const gas = firsts(densities[from * COEFFICIENTS], energies[from * COEFFICIENTS])
  const velocity = v128.load(nodeAddress(velocities, pairNodes(cellNodes, from), 0, 0))
  state[THERMODYNAMIC] = gas
  state[VELOCITY] = velocity
  const density = firsts(gas, gas)
  const energy = seconds(gas, gas)
  const speed = speedScale(state)
  let alike = i64x2.splat(-1)
  for (let pair = from; pair < to && i64x2.all_true(alike); pair++) {
    for (let a = 0; a < COEFFICIENTS; a++) {
      const i = pair * COEFFICIENTS + a
      alike = alike & isNear(densities[i], density, density) & isNear(energies[i], energy, energy)
    }
    for (let s = 0; s < NODES; s++) {
      for (let lane = 0; lane < 2; lane++)
        alike = alike & isNear(v128.load(nodeAddress(velocities, pairNodes(cellNodes, pair), s, lane)), velocity, speed)
    }
  }
  if (!i64x2.all_true(alike)) state[THERMODYNAMIC] = both(NaN)
}

/** A boundary makes a wave if, in any stage, the gas beyond it is not the tile's. */
function surveyGhosts(task: Task, face: usize, state: Lanes): void {
  for (task.stage = 0; task.stage < STAGES && !isNaN(first(state[THERMODYNAMIC])); task.stage++) {
    const ghost = task.locals.from(4)
    findGhost(task, face, task.locals, ghost)
    const density = both(first(state[THERMODYNAMIC]))
    const pressure = both(second(state[THERMODYNAMIC]) * (gamma() - 1))
    const alike =
      isNear(ghost[DENSITY], density, density) &
      isNear(ghost[PRESSURE], pressure, pressure) &
      isNear(ghost[VELOCITY_X], both(first(state[VELOCITY])), speedScale(state)) &
      isNear(ghost[VELOCITY_Y], both(second(state[VELOCITY])), speedScale(state))
    if (!i64x2.all_true(alike)) state[THERMODYNAMIC] = both(NaN)
  }
}

/** Whether all the tiles within a step's reach of the block hold one and the same uniform gas. */
export function isQuiet(block: usize): bool {
  const own = blockState(block)
  const speed = speedScale(own)
  const watched = wordAddress(header(layout.WATCHED_TILES), word(block, layout.FIRST_WATCHED))
  for (let i = 0, count = word(block, layout.WATCHED_COUNT); i < count; i++) {
    const other = tileState(word(watched, i))
    const sameGas = isNear(other[THERMODYNAMIC], own[THERMODYNAMIC], own[THERMODYNAMIC])
    if (!i64x2.all_true(sameGas & isNear(other[VELOCITY], own[VELOCITY], speed))) return false
  }
  return true
}
