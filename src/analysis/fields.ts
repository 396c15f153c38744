import type { FieldName } from '../case/view-names'
import { cellCount } from '../mesh/mesh'
import { BernsteinBasis } from '../solver/elements/bernstein'
import { CellSampler } from '../solver/elements/sampler'
import { type Gas, type Primitive, primitive, soundSpeed, speedSquared } from '../solver/gas'
import type { Solution } from './solution'

export interface Field {
  label: string
  symbol: string
  /** Has a meaningful zero with values on both sides of it. */
  signed?: boolean
  value(here: Primitive, gas: Gas): number
  /** What counts as large, for a field that may be all rounding noise. By default, the value itself. */
  scale?(here: Primitive, gas: Gas): number
}

const speed = (here: Primitive): number => Math.sqrt(speedSquared(here))
const sound = ({ density, pressure }: Primitive, gas: Gas): number => soundSpeed(gas, density, pressure)

export const FIELDS: Record<FieldName, Field> = {
  density: { label: 'Density', symbol: 'ρ', value: ({ density }) => density },
  pressure: { label: 'Pressure', symbol: 'p', value: ({ pressure }) => pressure },
  speed: { label: 'Speed', symbol: '|u|', value: speed, scale: sound },
  velocity_x: { label: 'Velocity x', symbol: 'u', signed: true, value: ({ velocityX }) => velocityX, scale: sound },
  velocity_y: { label: 'Velocity y', symbol: 'v', signed: true, value: ({ velocityY }) => velocityY, scale: sound },
  mach: { label: 'Mach number', symbol: 'M', value: (here, gas) => speed(here) / sound(here, gas), scale: () => 1 },
  temperature: {
    label: 'Temperature',
    symbol: 'T',
    value: ({ density, pressure }, gas) => pressure / (density * gas.gasConstant),
  },
}

export type Range = [number, number]

export interface SampledField {
  /** For each cell: the values at its corners, and then at the midpoints of its edges. */
  values: Float64Array
  /** Never empty: a constant field lies in the middle of its range. */
  range: Range
}

/** Differences below this part of a field's scale are rounding, and not worth a colour. */
const NOISE = 1e-10

/** A quadratic through these values gives density, pressure and velocity exactly, and derived fields closely. */
export function sampleField({ space, gas, state }: Solution, field: Field, reuse?: Float64Array): SampledField {
  const sampler = new CellSampler(space, gas)
  const nodes = new BernsteinBasis(space.mesh.dimension, 2).nodes()
  const points = nodes.map((barycentric) => sampler.element.tabulate({ barycentric, weight: 1 }))
  const cells = cellCount(space.mesh)
  const values = reuse?.length === cells * points.length ? reuse : new Float64Array(cells * points.length)
  const here = primitive()
  let [least, greatest] = [Infinity, -Infinity]
  for (let cell = 0, i = 0; cell < cells; cell++) {
    sampler.load(state, cell)
    for (const point of points) {
      const value = (values[i++] = field.value(sampler.at(point, here), gas))
      if (value < least) least = value
      if (value > greatest) greatest = value
    }
  }
  const size = Math.max(Math.abs(least), Math.abs(greatest))
  const scale = Math.max(size, field.scale?.(here, gas) ?? 0)
  if (greatest - least > NOISE * scale) return { values, range: [least, greatest] }
  const middle = size > NOISE * scale ? (least + greatest) / 2 : 0
  values.fill(middle)
  return { values, range: [middle - scale / 10, middle + scale / 10] }
}
