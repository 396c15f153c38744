import { extname, join } from 'node:path'
import { type Sweep, unitsOfSweep } from '../../analysis/sweep-table'
import { InputError } from '../../base/errors'
import type { Case } from '../../case/schema'
import type { Variation } from '../../case/sweep-plan'
import type { ViewSpec } from '../../case/view'
import { sheetAs } from '../../export'
import { lineFigure } from '../../figures/line-figure'
import { LIGHT } from '../../figures/svg'
import { sweepLines } from '../../figures/sweep-charts'
import type { CaseInputs } from '../../run/convergence'
import { sourceOfCase, sweepCsv } from '../../run/sweep'
import { type CheckedSweep, checkSweep } from '../../run/sweep/checking'
import { refuseIfSwept } from '../../run/sweep/holding'
import { copyTree, namesIn, writeWhole } from '../../storage/files'
import { POINT_FOLDER, SWEEP_FILES } from '../../storage/sweep-folder'
import type { SweepOutput } from '../protocol'

const CHART_SIZE = { width: 640, height: 440 }

export const SWEEP_JOBS = {
  checkSweep: (
    name: string,
    spec: Case,
    inputs: CaseInputs,
    plan: Variation[],
    folder: string,
  ): Promise<CheckedSweep> => checkSweep(sourceOfCase(name, spec, inputs), plan, folder),

  /** A Slurm script names the old folder, and so stays behind. */
  copySweep(from: string, to: string): void {
    refuseIfSwept(from)
    const { script, logs, ...parts } = SWEEP_FILES
    for (const name of namesIn(from))
      if (POINT_FOLDER.test(name) || Object.values(parts).includes(name)) copyTree(join(from, name), join(to, name))
  },

  /** A chart takes the format that the name ends in. */
  async writeSweep(path: string, sweep: Sweep, { chart }: SweepOutput, view: ViewSpec): Promise<void> {
    if (chart === undefined) return writeWhole(path, sweepCsv(sweep))
    const lines = sweepLines(sweep, chart, unitsOfSweep(sweep, view.units), LIGHT)
    const sheet = { size: CHART_SIZE, svg: lineFigure(lines, CHART_SIZE, LIGHT), pictures: [] }
    const format = (['png', 'svg', 'pdf'] as const).find((each) => extname(path).toLowerCase() === `.${each}`)
    if (!format) throw new InputError(`${path}: the name must end in .png, .svg or .pdf.`)
    writeWhole(path, await sheetAs(format, sheet, sweep.name))
  },
}
