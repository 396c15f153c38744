// What each number of a case measures.
import type { KeyPath } from '../base/errors'
import type { Quantity } from '../base/units'
import type { FieldName } from './view'

export const FIELD_QUANTITIES: Partial<Record<FieldName, Quantity>> = {
  density: 'density',
  pressure: 'pressure',
  speed: 'speed',
  velocity_x: 'speed',
  velocity_y: 'speed',
  temperature: 'temperature',
  total_pressure: 'pressure',
  total_temperature: 'temperature',
  internal_energy: 'specificEnergy',
  entropy: 'entropy',
  vorticity: 'rate',
}

const lengths = (keys: string): [string, Quantity][] => keys.split(' ').map((key) => [key, 'length'])

const OF_STATE = new Map<string, Quantity>([
  ['pressure', 'pressure'],
  ['totalPressure', 'pressure'],
  ['temperature', 'temperature'],
  ['totalTemperature', 'temperature'],
  ['density', 'density'],
  ['velocity', 'speed'],
  ['angle', 'angle'],
  ['altitude', 'length'],
  ['massFlow', 'massFlow'],
])

/** By the case's first key, and then by the last. */
const BY_KEY = new Map<string, Map<string, Quantity>>([
  ['initial', OF_STATE],
  ['boundaries', OF_STATE],
  ['exact', OF_STATE],
  ['gas', new Map([['gasConstant', 'entropy']])],
  ['gases', new Map([['gasConstant', 'entropy']])],
  ['time', new Map([['end', 'time']])],
  ['reference', new Map([...lengths('length point'), ['area', 'area'], ['pressure', 'pressure']])],
  [
    'mesh',
    new Map([
      ...lengths('scale interval rectangle size disc radius polygon at chord arc points y'),
      ['angle', 'angle'],
    ]),
  ],
  ['view', new Map(lengths('window span from to points centre'))],
])

/** Nothing for a plain number, and for a definition, which may measure anything. */
export function quantityAt(path: KeyPath): Quantity | undefined {
  const keys = path.map(String).filter((key) => !/^\d+$/.test(key))
  const [parent, last] = [keys[keys.length - 2], keys[keys.length - 1]]
  if (keys[0] === 'view' && ['ranges', 'contourValues'].includes(parent))
    return Object.hasOwn(FIELD_QUANTITIES, last) ? FIELD_QUANTITIES[last as FieldName] : undefined
  // The user chooses the keys of `names`, and `points` may name a file.
  if (keys[0] === 'mesh' && (parent === 'names' || path.at(-1) === 'points')) return undefined
  return BY_KEY.get(keys[0])?.get(last)
}

/** A mesh is given in its own unit of length, which `mesh.scale` turns into metres. */
export function isInMeshUnits(path: KeyPath): boolean {
  return path[0] === 'mesh' && path[1] !== 'scale' && quantityAt(path) === 'length'
}
