// Richardson's extrapolation from three meshes, and Roache's grid convergence index. Celik et al., J. Fluids Eng. 130 (2008).
import { formatNumber } from '../base/wording'

/** Roache's, for an order that has been observed. */
const SAFETY = 1.25
/** Outside these, an observed order is chance, and not that of the leading error. */
const [LEAST_ORDER, MOST_ORDER] = [0.5, 4]

/** A quantity on one mesh. */
export interface Measurement {
  /** The size of the mesh's cells. */
  h: number
  value: number
  /** How far the value may be from that mesh's own answer. */
  noise: number
}

export interface Extrapolation {
  order: number | null
  /** To cells of no size. */
  extrapolated: number | null
  /** The likely error on the finest mesh, with a margin; and that as a part of its value, which is the index. */
  uncertainty: number | null
  gci: number | null
  /** Why there is no extrapolation. */
  reason?: string
}

export function noExtrapolation(reason: string, order: number | null = null): Extrapolation {
  return { order, extrapolated: null, uncertainty: null, gci: null, reason }
}

/** The p for which errors of C hᵖ give this ratio of the coarser change to the finer. The ratio grows with p. */
function orderFor(ratio: number, [coarse, middle, fine]: number[]): number {
  const ratioAt = (p: number): number => ((coarse / middle) ** p - 1) / (1 - (fine / middle) ** p)
  let [low, high] = [-20, 21]
  for (let halving = 0; halving < 50; halving++) {
    if (ratioAt((low + high) / 2) < ratio) low = (low + high) / 2
    else high = (low + high) / 2
  }
  return (low + high) / 2
}

/** From the three finest of measurements that go from coarse to fine. */
export function extrapolate(measurements: Measurement[]): Extrapolation {
  if (measurements.length < 3) return noExtrapolation('An order needs three meshes.')
  const three = measurements.slice(-3)
  const [coarse, middle, fine] = three
  const [first, second] = [middle.value - coarse.value, fine.value - middle.value]
  const noise = middle.noise + fine.noise
  if (Math.abs(second) <= noise) {
    return noExtrapolation(
      `The two finest meshes agree to within ${formatNumber(noise, 1)}, which is as closely as their runs tell the value.`,
    )
  }
  if (first * second <= 0) {
    const values = three.map(({ value }) => value)
    const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => formatNumber(value, 5))
    return noExtrapolation(
      `It goes up and down between ${low} and ${high}; take that range as its uncertainty, or refine further.`,
    )
  }
  const order = orderFor(
    first / second,
    three.map(({ h }) => h),
  )
  if (order <= 0) return noExtrapolation('Its changes do not shrink from mesh to mesh; if they matter, refine further.')
  if (order < LEAST_ORDER)
    return noExtrapolation('Its changes shrink too slowly to tell where they end; refine further.', order)
  if (order > MOST_ORDER)
    return noExtrapolation(
      'Its changes shrink faster than the scheme’s order allows, which is chance; refine further.',
      order,
    )
  const error = second / ((middle.h / fine.h) ** order - 1)
  const uncertainty = SAFETY * Math.abs(error)
  return {
    order,
    extrapolated: fine.value + error,
    uncertainty,
    gci: fine.value === 0 ? null : uncertainty / Math.abs(fine.value),
  }
}
