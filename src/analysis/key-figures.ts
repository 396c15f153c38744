import type { Units } from '../base/units'
import { capitalized, formatNumber } from '../base/wording'
import { coefficientNames } from './forces'
import type { Results } from './results'

/** The few results that a flow of this kind is computed for: a body's coefficients, or else thrust and mass flow. */
export function keyFigures(results: Results, units: Units): { label: string; value: string }[] {
  const { thrust, body, massFlow, revolution } = results
  if (thrust === undefined && body?.drag !== undefined)
    return coefficientNames(revolution).map((name) => ({
      label: `${capitalized(name)} coefficient`,
      value: formatNumber(body[name] ?? NaN),
    }))
  const leaving = Object.values(massFlow).reduce((sum, flow) => sum + Math.max(0, flow), 0)
  return [
    ...(thrust === undefined ? [] : [{ label: 'Thrust', value: units.format('force', thrust) }]),
    ...(leaving > 0 ? [{ label: 'Mass flow out', value: units.format('massFlow', leaving) }] : []),
  ]
}
