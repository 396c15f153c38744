// From a state, in any of the ways that a case may give one, to its values.
import type { KeyPath } from '../base/errors'
import { countOf, formatNumber } from '../base/wording'
import { gasIn, type Primitive, soundIn } from '../solver/gas'
import type { Flow } from '../solver/problem'
import { ALTITUDES, atmosphereAt } from './atmosphere'
import { passShock } from './moving-shock'
import { faultAt } from './parse'
import type { BoundaryState, BoundaryValue } from './schema'
import type { Scope } from './scope'

interface Reading {
  read: (out: Primitive) => void
  varies: boolean
}

/** A state's values at the point that the scope was last moved to. */
export function readState(scope: Scope, path: KeyPath, spec: BoundaryState): Reading {
  if (spec.shock) return shocked(scope, [...path, 'shock'], spec.shock)
  const gas =
    spec.altitude === undefined ? thermal(scope, path, spec) : aloft(scope, [...path, 'altitude'], spec.altitude)
  const motion = spec.velocity ? velocity(scope, path, spec.velocity) : stream(scope, path, spec)
  const supply = scope.supply(path, spec.gas)
  return {
    varies: gas.varies || motion.varies || supply?.varies === true,
    read(out) {
      if (supply) out.mixture = supply.read()
      gas.read(out)
      motion.read(out)
    },
  }
}

function thermal(scope: Scope, path: KeyPath, spec: BoundaryState): Reading {
  const pressure = scope.quantity([...path, 'pressure'], spec.pressure ?? NaN, 'positive')
  const key = spec.temperature === undefined ? 'density' : 'temperature'
  const other = scope.quantity([...path, key], spec[key] ?? NaN, 'positive')
  return {
    varies: pressure.varies || other.varies,
    read: (out) => {
      out.pressure = pressure()
      out.density = key === 'density' ? other() : out.pressure / (gasIn(scope.gas, out).gasConstant * other())
    },
  }
}

function aloft(scope: Scope, path: KeyPath, source: BoundaryValue): Reading {
  if (!scope.hasUnits) throw faultAt(path, 'gives pascals and kelvins, but the case has no units; add "units": "SI".')
  const [altitude, { lowest, highest }] = [scope.quantity(path, source, 'finite'), ALTITUDES]
  return {
    varies: altitude.varies,
    read: (out) => {
      const metres = altitude()
      if (metres < lowest || metres > highest)
        throw faultAt(
          path,
          `is ${formatNumber(metres)} m; the standard atmosphere goes from ${lowest / 1000} km to ${highest / 1000} km.`,
        )
      const { pressure, temperature } = atmosphereAt(metres)
      out.pressure = pressure
      out.density = pressure / (gasIn(scope.gas, out).gasConstant * temperature)
    },
  }
}

function shocked(scope: Scope, path: KeyPath, shock: NonNullable<BoundaryState['shock']>): Reading {
  if (!scope.ahead || scope.ahead.shock || scope.ahead.run !== undefined)
    throw faultAt(
      path,
      'runs into the gas of the first initial entry, which must state that gas; put one with a pressure and a temperature first.',
    )
  const ahead = readState(scope, ['initial', 0], scope.ahead)
  const [mach, angle] = (['mach', 'angle'] as const).map((key) =>
    scope.quantity([...path, key], shock[key] ?? 0, 'finite'),
  )
  return {
    varies: mach.varies || angle.varies,
    read: (out) => {
      if (Math.abs(mach()) < 1)
        throw faultAt(
          [...path, 'mach'],
          `is ${formatNumber(mach())}, but a shock is faster than sound; make it 1 or more.`,
        )
      if (scope.dimension === 1 && angle() % 180 !== 0) throw faultAt([...path, 'angle'], 'must be 0 or 180 in 1D.')
      ahead.read(out)
      passShock(scope.gas, out, mach(), angle())
    },
  }
}

function velocity(scope: Scope, path: KeyPath, components: BoundaryValue[]): Reading {
  if (components.length !== scope.dimension) {
    const [found, needed] = [components.length, scope.dimension].map((count) => countOf(count, 'entry', 'entries'))
    throw faultAt([...path, 'velocity'], `has ${found}, but a ${scope.dimension}D mesh needs ${needed}.`)
  }
  const [x, y] = [0, 1].map((axis) => scope.quantity([...path, 'velocity', axis], components[axis] ?? 0, 'finite'))
  return {
    varies: x.varies || y.varies,
    read(out) {
      out.velocityX = x()
      out.velocityY = y()
    },
  }
}

/** A Mach number and an angle in degrees. It needs the density and the pressure to have been read. */
function stream(scope: Scope, path: KeyPath, spec: BoundaryState): Reading {
  if (spec.angle !== undefined && scope.dimension === 1)
    throw faultAt([...path, 'angle'], 'does not apply in 1D; give the Mach number a sign.')
  const [mach, angle] = (['mach', 'angle'] as const).map((key) =>
    scope.quantity([...path, key], spec[key] ?? 0, 'finite'),
  )
  return {
    varies: mach.varies || angle.varies,
    read: (out) => {
      const [speed, radians] = [mach() * soundIn(scope.gas, out), (angle() * Math.PI) / 180]
      out.velocityX = speed * Math.cos(radians)
      out.velocityY = speed * Math.sin(radians)
    },
  }
}

export function flowOf(scope: Scope, path: KeyPath, spec: BoundaryState): { flow: Flow; varies: boolean } {
  const { read, varies } = readState(scope, path, spec)
  const flow: Flow = (x, y, time, out) => {
    scope.moveTo(x, y, time)
    read(out)
  }
  flow.atMany = scope.batch?.flowOf([spec])
  return { varies, flow }
}
