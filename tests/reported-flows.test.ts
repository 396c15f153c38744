// Ordinary cases of the kinds that users of flow solvers report, through the command line.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { commandLine, expectWithin, hasShared, idsOf, isThorough, shared, temporaryFolder } from './support'

const entries = hasShared
  ? JSON.parse(readFileSync(shared('reported/flows/expected.json'), 'utf8'))
  : [{ file: 'none' }]

function cellsOf(folder, field) {
  commandLine(folder, ['export', 'run', '--format', 'csv', '--field', field, '--out', 'cells.csv'])
  const [header, ...rows] = readFileSync(join(folder, 'cells.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  return rows.map((row) => ({ x: Number(row[0]), y: Number(row[1]), value: Number(row[header.indexOf(field)]) }))
}

test.skipIf(!hasShared || !isThorough).each(entries)(
  '$file',
  { timeout: 300_000 },
  ({ file, expect: expectations }) => {
    const folder = temporaryFolder()
    const summary = JSON.parse(
      commandLine(folder, ['run', shared(`reported/flows/${file}`), '--out', 'run', '--json']).stdout,
    )
    for (const { settled, check, key, at, field, every, between, value, within } of expectations) {
      if (settled) expect(summary.steady.settled).not.toBe(false)
      else if (check) expect(idsOf(summary)).toContain(check)
      else if (key)
        expectWithin(
          key.split('.').reduce((inner, name) => inner[name], summary),
          value,
          within,
        )
      else if (every)
        expect(
          cellsOf(folder, every).filter((cell) => !(cell.value >= between[0] && cell.value <= between[1])),
        ).toEqual([])
      else {
        const distance = ({ x, y }) => Math.hypot(x - at[0], y - at[1])
        expectWithin(cellsOf(folder, field).sort((a, b) => distance(a) - distance(b))[0].value, value, within)
      }
    }
  },
)
