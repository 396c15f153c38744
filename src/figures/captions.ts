import type { Course, Still } from '../analysis/frame'
import { formatCount, formatNumber } from '../base/wording'

export function timeNote({ time, steps }: Pick<Still, 'time' | 'steps'>): string {
  return steps === undefined ? `t = ${formatNumber(time)}` : `step ${formatCount(steps)}`
}

export function clockLabel({ steady }: Course): string {
  return steady ? 'Step' : 't'
}

export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ')
}
