// The report's section on a convergence study.
import { type Convergence, convergenceCaption, convergenceTable } from '../../analysis/convergence'
import { levelNotes, levelTable, quantityLabel, quantityNames } from '../../analysis/levels'
import type { ResultTable } from '../../analysis/result-tables'
import type { Units } from '../../base/units'
import { convergenceLines, levelLines } from '../../figures/convergence-chart'
import { type LineFigure, lineFigure } from '../../figures/line-figure'
import { LIGHT, type Sheet } from '../../figures/svg'
import type { Block } from './blocks'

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

export function studyBlocks(study: Convergence, units: Units): Block[] {
  const { levels } = study
  const table = levelTable(levels, units)
  const charts = quantityNames(levels)
    .slice(0, MOST_CHARTS)
    .map((name) => ({
      sheet: sheetOf(levelLines(levels, name, units, LIGHT)),
      caption: `${quantityLabel(name)} on each mesh.`,
    }))
  const [header, ...rows] = convergenceTable(study, units)
  const errorChart = { sheet: sheetOf(convergenceLines(study, units, LIGHT)), caption: 'The errors on each mesh.' }
  return [
    ...(table ? [{ paragraph: table.caption }, turned(table)] : []),
    ...levelNotes(levels).map((paragraph) => ({ paragraph })),
    ...charts,
    { paragraph: `${convergenceCaption(study, units)}.` },
    { header, rows },
    ...(study.reference === 'exact' || !table ? [errorChart] : []),
  ]
}
