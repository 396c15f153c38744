// The report's section on a sweep.
import { measuresOf, type Sweep, sweepCaption, sweepNotes, sweepTable, variableLabel } from '../../analysis/sweep-table'
import type { Units } from '../../base/units'
import { listOf } from '../../base/wording'
import { lineFigure } from '../../figures/line-figure'
import { LIGHT } from '../../figures/svg'
import { POLAR, sweepCharts, sweepLines } from '../../figures/sweep-charts'
import type { Block } from './blocks'

/** What a page has room for. More results go into further tables. */
const [MOST_COLUMNS, MOST_CHARTS, MOST_NOTES] = [6, 4, 20]

export function sweepBlocks(sweep: Sweep, units: Units): Block[] {
  const all = measuresOf(sweep)
  // Through a lone far field, nothing flows on balance.
  const flows = all.filter(({ quantity }) => quantity === 'massFlow')
  const measures = flows.length === 1 && all[0].quantity === undefined ? all.filter((each) => each !== flows[0]) : all
  const room = Math.max(1, MOST_COLUMNS - 1 - sweep.variables.length)
  const tables = Array.from({ length: Math.max(1, Math.ceil(measures.length / room)) }, (_, i) => {
    const { header, rows } = sweepTable(sweep, units, measures.slice(i * room, (i + 1) * room))
    return { header, rows }
  })
  const size = { width: 760, height: 340 }
  const charts = sweepCharts(sweep)
    .filter(({ name }) => name === POLAR || measures.some((measure) => measure.name === name))
    .slice(0, MOST_CHARTS)
    .map(({ name, label }) => ({
      sheet: { size, svg: lineFigure(sweepLines(sweep, name, units, LIGHT), size, LIGHT), pictures: [] },
      caption: name === POLAR ? 'The drag polar.' : `${label} over the sweep.`,
    }))
  const notes = sweepNotes(sweep, units)
  const rest = notes.length > MOST_NOTES ? ['Other points have warnings too; their own reports give them.'] : []
  return [
    { paragraph: `The sweep varies ${listOf(sweep.variables.map(variableLabel))}. It has ${sweepCaption(sweep)}` },
    ...tables,
    ...[...notes.slice(0, MOST_NOTES), ...rest].map((paragraph) => ({ paragraph })),
    ...charts,
  ]
}
