// The report's section on a convergence study.
import { type Convergence, convergenceCaption, convergenceTable } from '../../analysis/convergence'
import { ERROR_FIELDS } from '../../analysis/errors'
import { levelNotes, levelTable, quantityLabel, quantityNames } from '../../analysis/levels'
import type { ResultTable } from '../../analysis/result-tables'
import { labelled, type Quantity, type Unit, type Units, unitsFor } from '../../base/units'
import { convergenceLines, levelLines } from '../../figures/convergence-chart'
import { type LineFigure, lineFigure } from '../../figures/line-figure'
import { LIGHT, type Sheet } from '../../figures/svg'
import type { Block } from './blocks'
import { ERROR_QUANTITIES } from './outcome'

/** Lift and drag, as a rule. The table has the rest. */
const MOST_CHARTS = 2

function sheetOf(figure: LineFigure): Sheet {
  const size = { width: 760, height: 340 }
  return { size, svg: lineFigure(figure, size, LIGHT), pictures: [] }
}

/** A page is narrow, and has room for any number of meshes only as rows. */
function turned({ header, rows }: ResultTable): Block {
  const [first, ...rest] = header.map((title, column) => [title, ...rows.map((row) => row[column])])
  return { header: first, rows: rest }
}

function quantityOf(name: string): Quantity | undefined {
  return name.startsWith('massFlow:') ? 'massFlow' : /^(force|thrust)/.test(name) ? 'force' : undefined
}

export function studyBlocks(study: Convergence, units: Units): Block[] {
  const { levels } = study
  // The study's tables are in plain SI, which is also the unit that suits a value of 1.
  const unitOf = (name: string): Unit => units.of(quantityOf(name), 1)
  const [names, table] = [quantityNames(levels), levelTable(levels)]
  table?.rows.forEach((row, i) => (row[0] = labelled(row[0], unitOf(names[i]))))
  const charts = names.slice(0, MOST_CHARTS).map((name) => {
    const figure = levelLines(levels, name, LIGHT)
    return {
      sheet: sheetOf({ ...figure, y: { ...figure.y, unit: unitOf(name) } }),
      caption: `${quantityLabel(name)} on each mesh.`,
    }
  })
  const [header, ...rows] = convergenceTable(study)
  const errorLines = convergenceLines(study, LIGHT)
  if (units.isSI) {
    errorLines.x.unit = unitsFor('length')[0]
    ERROR_FIELDS.forEach((field, k) => {
      header[1 + 2 * k] = errorLines.curves[k].label = labelled(header[1 + 2 * k], unitsFor(ERROR_QUANTITIES[field])[0])
    })
  }
  const errorChart = { sheet: sheetOf(errorLines), caption: 'The errors on each mesh.' }
  const moment = study.time === undefined ? '' : ` at t = ${units.format('time', study.time)}`
  return [
    ...(table ? [{ paragraph: table.caption }, turned(table)] : []),
    ...levelNotes(levels).map((paragraph) => ({ paragraph })),
    ...charts,
    { paragraph: `${convergenceCaption({ ...study, time: undefined })}${moment}.` },
    { header, rows },
    ...(study.reference === 'exact' || !table ? [errorChart] : []),
  ]
}
