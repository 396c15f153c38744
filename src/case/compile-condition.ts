// From a boundary's entry in a case to the condition that the solver takes.
import type { KeyPath } from '../base/errors'
import { formatNumber, formatPlace } from '../base/wording'
import type { Condition, Heading, Scalar, Supply } from '../solver/problem'
import type { GasChoice } from './gases'
import { faultAt } from './parse'
import type { BoundarySpec, BoundaryValue } from './schema'
import type { Scope } from './scope'
import { flowOf } from './states'

/** The cosine below which a direction runs along a boundary, but for rounding. */
const GRAZING = 1e-9

export function compileCondition(
  key: string,
  spec: Exclude<BoundarySpec, { type: 'periodic' }>,
  scope: Scope,
): Condition {
  const path = ['boundaries', key]
  let varies = false
  function scalar(name: string, source: BoundaryValue, must: 'positive' | 'finite' = 'positive'): Scalar {
    const quantity = scope.quantity([...path, name], source, must)
    if (name === 'massFlow' && quantity.readsPlace)
      throw faultAt(
        [...path, name],
        'is the total through the whole boundary, and cannot depend on x or y; use only t.',
      )
    varies ||= quantity.varies
    return (x, y, time) => {
      scope.moveTo(x, y, time)
      return quantity()
    }
  }

  function supplyOf(choice?: GasChoice): Supply | undefined {
    const supply = scope.supply(path, choice)
    varies ||= supply?.varies === true
    return supply && ((x, y, time) => (scope.moveTo(x, y, time), supply.read()))
  }

  switch (spec.type) {
    case 'wall':
      return { type: 'wall', curved: spec.curved ?? true }
    case 'symmetry':
    case 'axis':
      return { type: spec.type }
    case 'inflow':
      return { type: 'inflow', ...flowOf(scope, path, spec) }
    case 'farfield':
      return { type: 'farfield', ...flowOf(scope, path, spec), vortex: spec.vortex }
    case 'outflow': {
      const pressure = spec.pressure === undefined ? undefined : scalar('pressure', spec.pressure)
      const temperature = spec.temperature === undefined ? undefined : scalar('temperature', spec.temperature)
      const supply = spec.gas === undefined ? undefined : supplyOf(spec.gas)
      return { type: 'outflow', pressure, temperature, supply, varies }
    }
    case 'reservoir': {
      if (spec.angle !== undefined && scope.dimension === 1)
        throw faultAt([...path, 'angle'], 'does not apply in 1D; remove it.')
      const totalPressure = scalar('totalPressure', spec.totalPressure)
      const totalTemperature = scalar('totalTemperature', spec.totalTemperature)
      const angle = spec.angle === undefined ? undefined : scalar('angle', spec.angle, 'finite')
      const heading = angle && inwardHeading([...path, 'angle'], angle)
      const supply = supplyOf(spec.gas)
      return { type: 'reservoir', totalPressure, totalTemperature, heading, supply, varies }
    }
    case 'massflow': {
      const massFlow = scalar('massFlow', spec.massFlow)
      const totalTemperature = scalar('totalTemperature', spec.totalTemperature)
      const supply = supplyOf(spec.gas)
      return { type: 'massflow', massFlow, totalTemperature, supply, varies }
    }
  }
}

function inwardHeading(path: KeyPath, degreesAt: Scalar): Heading {
  return (x, y, time, normalX, normalY) => {
    const degrees = degreesAt(x, y, time)
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)]
    if (cos * normalX + sin * normalY < -GRAZING) return [cos, sin]
    const inward = Math.round((Math.atan2(-normalY, -normalX) * 180) / Math.PI)
    throw faultAt(
      path,
      `is ${formatNumber(degrees)}°, which does not lead into the mesh at ${formatPlace([x, y])}; ` +
        `it counts from the x axis, so give an angle between ${inward - 90}° and ${inward + 90}°.`,
    )
  }
}
