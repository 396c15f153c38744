import { formatKeyPath } from '../../base/errors'
import { formatNumber, printable } from '../../base/wording'
import { pathOfBoundary } from '../../case/boundaries'
import { tablesOf } from '../../case/data-files'
import type { Case } from '../../case/schema'
import { valueTable } from '../../case/value-table'
import { boxAround } from '../../mesh/layout'
import type { Problem } from '../../solver/problem'
import type { Rule } from './check'

/** A table in millimetres or milliseconds that is read in SI is used for a thousandth of its length. */
const LEAST_USED = 0.01
const LEAST_COVERED = 0.9

export const tableRange: Rule<{ spec: Case; problem: Problem }> = {
  id: 'table-range',
  assurance: 'The boundaries’ tables suit the mesh and the end time.',
  judge({ spec, problem: { mesh, patches } }) {
    const tables = tablesOf(spec)
    for (const { key, value } of tables) {
      const { along, places } = valueTable(key, value, spec.units !== undefined)
      const name = printable(formatKeyPath(key))
      if (along === 't' && spec.time.steady)
        return {
          text: `${name} follows a table in time, but a steady case has no time; give the case an end time.`,
          path: key,
        }
      const sides = patches.flatMap((patch) =>
        pathOfBoundary(spec, mesh, patch.name)[1] === key[1] ? [...patch.sides] : [],
      )
      const { min, max } = boxAround(mesh, sides)
      const [from, to] =
        along === 't' ? [0, spec.time.end ?? 0] : [min, max].map((corner) => corner[Number(along === 'y')])
      const [first, last] = [places[0], places[places.length - 1]]
      const shared = Math.min(to, last) - Math.max(from, first)
      // In time, a last value that is held is usual.
      if (shared >= LEAST_USED * (last - first) && (along === 't' || shared >= LEAST_COVERED * (to - from))) continue
      const [table, needed] = [
        [first, last],
        [from, to],
      ].map((ends) => ends.map((end) => formatNumber(end)).join(' to '))
      return {
        text:
          `The table of ${name} goes from ${along} = ${table}, but the ${along === 't' ? 'run' : 'boundary'} from ${needed}; ` +
          `check its first column${spec.units ? `, and give its unit in the header, as in "${along} (${along === 't' ? 'ms' : 'mm'})"` : ''}.`,
        path: key,
      }
    }
    return tables.length > 0 ? 'passed' : undefined
  },
}
