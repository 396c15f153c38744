import { formatCount, formatNumber } from '../../base/wording'
import type { Rule } from './check'
import type { SetUp } from './set-up'

/** When an adapting mesh was first held back, and by what number of cells. */
export interface CellLimit {
  maxCells: number
  steps: number
  time: number
}

function describeLimit({ maxCells, steps, time }: CellLimit, steady: boolean): string {
  const when =
    steps === 0 ? 'from the start' : steady ? `at step ${formatCount(steps)}` : `at t = ${formatNumber(time)}`
  return (
    `The mesh needed more than ${formatCount(maxCells)} cells ${when}, so it was refined less than the flow asks for, ` +
    'and weak waves are less sharp. Raise adapt.maxCells if memory allows, or lower adapt.levels.'
  )
}

export const maxCells: Rule<SetUp & { limit?: CellLimit }> = {
  id: 'max-cells',
  assurance: 'The mesh stayed within its limit of cells.',
  judge({ spec, problem, limit }) {
    if (limit) return { text: describeLimit(limit, problem.steady), path: ['adapt', 'maxCells'] }
    return spec.adapt?.levels ? 'passed' : undefined
  },
}
