import { formatNumber } from '../../base/wording'
import { KNOWN_GASES } from '../../case/known-gases'
import type { Case } from '../../case/schema'
import { cellCentroid, cellCount } from '../../mesh/mesh'
import { CellSampler } from '../../solver/elements/sampler'
import { type Gas, primitive, temperatureOf } from '../../solver/gas'
import type { Solution } from '../solution'
import type { Rule } from './check'

/** Here air's γ has fallen to 1.3, and its oxygen begins to dissociate. */
const HOTTEST_AIR = 2000

export interface HotSpot {
  temperature: number
  at: number[]
}

function isAir({ gamma, gasConstant }: Gas): boolean {
  const { air } = KNOWN_GASES
  return Math.abs(gamma - air.gamma) < 0.005 && Math.abs(gasConstant / air.gasConstant - 1) < 0.005
}

/** The hottest cell that is mostly air. There is none in a case without units. */
export function hottestAir({ units }: Case, { space, gas, state }: Solution): HotSpot | undefined {
  const airs = (gas.components ?? [gas]).flatMap((each, k) => (isAir(each) ? [k] : []))
  if (!units || airs.length === 0) return undefined
  const [sampler, here] = [new CellSampler(space, gas), primitive()]
  let [temperature, hottest] = [0, 0]
  for (let cell = 0; cell < cellCount(space.mesh); cell++) {
    sampler.load(state, cell)
    const { mixture } = sampler.mean(here)
    if (mixture && airs.reduce((sum, k) => sum + mixture.fractions[k], 0) < 0.5) continue
    if (temperatureOf(gas, here) > temperature) [temperature, hottest] = [temperatureOf(gas, here), cell]
  }
  return { temperature, at: cellCentroid(space.mesh, hottest) }
}

export function hotter(spots: (HotSpot | undefined)[]): HotSpot | undefined {
  return spots.reduce((a, b) => (b && b.temperature > (a?.temperature ?? 0) ? b : a), undefined)
}

export const hotGas: Rule<{ hottest?: HotSpot }> = {
  id: 'hot-gas',
  assurance: 'The air stays below 2,000 K.',
  judge({ hottest }) {
    if (!hottest) return undefined
    if (hottest.temperature <= HOTTEST_AIR) return 'passed'
    return {
      text:
        `The air reaches ${formatNumber(hottest.temperature, 3)} K, and above 2,000 K its γ is no longer constant, so real air ` +
        'would be cooler and denser there; take those values as estimates, or use a solver with a model of hot air.',
      place: { min: hottest.at, max: hottest.at },
    }
  },
}
