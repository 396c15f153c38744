import type { Timeline, Frame } from '../analysis/frame'
import { formatCount, formatNumber } from '../base/wording'

export function timeNote({ time, steps }: Pick<Frame, 'time' | 'steps'>): string {
  return steps === undefined ? `t = ${formatNumber(time)}` : `step ${formatCount(steps)}`
}

export function clockLabel({ steady }: Timeline): string {
  return steady ? 'Step' : 't'
}

export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ')
}
