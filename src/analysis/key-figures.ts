import type { Units } from '../base/units'
import { capitalized, formatNumber } from '../base/wording'
import { coefficientNames } from './forces'
import type { Results } from './results'

const ROUNDING = 1e-6

/** The few results that a flow of this kind is computed for: thrust and mass flow, or what acts on a body in a stream. */
export function keyFigures(results: Results, isSteady: boolean, units: Units): { label: string; value: string }[] {
  const { thrust, body, massFlow, revolution } = results
  const when = isSteady ? '' : ' at the end'
  if (thrust === undefined && body?.drag !== undefined) {
    // A tube's floor and roof cancel, but for rounding.
    const least = ROUNDING * Math.max(...Object.values(results.forces).map(({ x, y }) => Math.hypot(x, y)))
    const axes = (revolution ? (['x'] as const) : (['x', 'y'] as const)).filter((axis) => Math.abs(body[axis]) > least)
    return isSteady
      ? coefficientNames(revolution).map((name) => ({
          label: `${capitalized(name)} coefficient`,
          value: formatNumber(body[name] ?? NaN),
        }))
      : axes.map((axis) => ({
          label: `Force ${axis} on ${body.walls.join(', ')}${when}`,
          value: units.format('force', body[axis]),
        }))
  }
  const leaving = Object.values(massFlow).reduce((sum, flow) => sum + Math.max(0, flow), 0)
  return [
    ...(thrust === undefined ? [] : [{ label: `Thrust${when}`, value: units.format('force', thrust) }]),
    ...(leaving > 0 ? [{ label: `Mass flow out${when}`, value: units.format('massFlow', leaving) }] : []),
  ]
}
