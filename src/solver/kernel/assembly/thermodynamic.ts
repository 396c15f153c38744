// The update that density and energy share: the mass matrix, the vertex limiter, and the watch on positivity.
import { LIMITER_FLOOR } from '../../constants'
import * as layout from '../layout'
import { both, choose, firsts, greatest, Lanes, least, magnitude, seconds, sumOf3 } from './lanes'
import { header, Task, wordAddress } from './memory'
import { lowerAtNode, nodeAddress } from './nodes'
import { SECOND_ORDER } from './scheme'
import { thermodynamicMean } from './triangle'

/** M Δf = −Δt (Φ + shift), where `scale` is Δt / |K|. */
export function advance(old: Lanes, residual: Lanes, shift: v128, scale: v128, out: Lanes): void {
  if (SECOND_ORDER) {
    // M⁻¹ = 3 (4 I − 11ᵀ) / |K|
    const common = (sumOf3(residual) - shift) * both(3)
    for (let i = 0; i < 3; i++) out[i] = old[i] - scale * (residual[i] * both(12) - common)
  } else out[0] = old[0] - scale * (residual[0] + shift)
}

/** A vertex's bounds are its cells' least mean and the negative of their greatest, so that one minimum finds both. */
export function offerBounds(bounds: Lanes, nodes: usize, field: Lanes): void {
  const mean = thermodynamicMean(field)
  for (let i = 0; i < 3; i++) lowerAtNode(bounds, nodes, i, mean, -mean)
}

/** The vertex limiter. */
export function limit(task: Task, pair: i32, field: Lanes, bounds: Lanes, nodes: usize, widening: v128): void {
  const mean = thermodynamicMean(field)
  const isIrregular = task.isIrregular
  let scale = (both(1) - cautiousLanes(task, pair)) & f64x2.gt(mean, both(0))
  for (let i = 0; i < 3; i++) {
    const a = v128.load(nodeAddress(bounds, nodes, i, 0))
    const b = v128.load(nodeAddress(bounds, nodes, i, 1))
    const margin = (isIrregular ? widening + task.irregularity(pair)[layout.WALL_WIDENING + i] : widening) * mean
    const rise = field[i] - mean
    const above = margin - seconds(a, b) - mean
    const below = mean - greatest(firsts(a, b) - margin, mean * both(LIMITER_FLOOR))
    // Where there is no rise the quotient is infinite, and the minimum passes over it.
    scale = least(scale, magnitude(choose(f64x2.gt(rise, both(0)), above, below) / rise))
  }
  if (!v128.any_true(f64x2.lt(scale, both(1)))) return
  for (let i = 0; i < 3; i++) field[i] = mean + scale * (field[i] - mean)
}

/** 1 for each of the pair's cells that is to fall back to first order, else 0. */
export function cautiousLanes(task: Task, pair: i32): v128 {
  if (header(layout.ANY_CAUTIOUS) == 0) return both(0)
  const marks = header(layout.CAUTIOUS) + 2 * (task.word(layout.FIRST_PAIR) + pair)
  return f64x2(load<u8>(marks), load<u8>(marks + 1))
}

/**
 * Notes the point of the step at which a cell first fails. The step runs on regardless, since no other block could be told in
 * time; the engine then believes only the earliest failures, of which the later ones are the consequence.
 */
export function watchPositivity(task: Task, pair: i32, field: Lanes, failure: i32): void {
  const mean = thermodynamicMean(field)
  const positive = i64x2.bitmask(f64x2.gt(mean, both(0)) & f64x2.lt(mean, both(Infinity)))
  if (positive == 3) return
  atomic.store<i32>(wordAddress(layout.HEADER, layout.ANY_FAILURE), 1)
  for (let lane = 0; lane < 2; lane++) {
    const note = header(layout.FAILURES) + 2 * (task.word(layout.FIRST_PAIR) + pair) + lane
    if ((positive & (1 << lane)) == 0 && load<u8>(note) == 0) store<u8>(note, failure + 2 * task.stage)
  }
}
