import { type Timeline, type Frame, unitsOf } from '../analysis/frame'
import type { Units } from '../base/units'
import { formatCount } from '../base/wording'
import { type Axis, withUnit } from './axes'

export function timeNote({ time, steps, units }: Pick<Frame, 'time' | 'steps' | 'units'>): string {
  return steps === undefined ? `t = ${unitsOf({ units }).format('time', time)}` : `step ${formatCount(steps)}`
}

/** From the start of the run to `end`. */
export function clockAxis({ steady }: Timeline, end: number, units: Units): Axis {
  return withUnit({ label: steady ? 'Step' : 't', range: [0, end] }, units, steady ? undefined : 'time')
}

export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ')
}
