import type { Command } from 'commander'
import { faultInField } from '../../analysis/fields'
import { InputError } from '../../base/errors'
import { MOST_PROBE_POINTS } from '../../base/limits'
import { lineTable } from '../../export/tables'
import { csvLines } from '../../formats/csv'
import type { Point } from '../../mesh/mesher/shapes'
import { StoredRun } from '../../run/stored-run'
import { numbers, wholeNumber } from '../options'
import { addFieldOptions, fieldChoice, type FieldOptions } from '../view-options'

interface Options extends FieldOptions {
  from: Point
  to: Point
  points: number
  frame?: number
}

/** A 1D run needs no y. */
function point(typed: string): Point {
  const [x, y = 0] = numbers([1, 2], '0.5,0.25')(typed)
  return [x, y]
}

export function addProbe(program: Command): void {
  const command = program
    .command('probe')
    .description('print the flow along a line, as CSV')
    .argument('<run>', 'a run folder')
    .requiredOption('--from <X,Y>', 'the start of the line', point)
    .requiredOption('--to <X,Y>', 'its end', point)
    .option('--points <count>', 'how many points, the ends included', wholeNumber(1, MOST_PROBE_POINTS), 201)
    .option('--frame <number>', 'the frame, counted from 0 (default: the last)', wholeNumber(0))
  addFieldOptions(command).action(probe)
}

function probe(run: string, options: Options): void {
  const [frame, view] = [StoredRun.open(run).frame(options.frame), fieldChoice(options)]
  const fault = faultInField(view, frame.solution)
  if (fault) throw new InputError(fault)
  const table = lineTable(frame, options, options.points, view)
  process.stdout.write([...csvLines(table)].join(''))
}
