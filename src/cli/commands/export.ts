import { type Command, Option } from 'commander'
import { cellTable } from '../../analysis/cell-table'
import { wallPressure, wallTable } from '../../analysis/wall'
import { blaming, InputError } from '../../base/errors'
import { boundaryNamed } from '../../case/boundaries'
import { writeWhole } from '../../runner/files'
import { RunFolder } from '../../runner/run-folder'
import { wholeNumber } from '../options'

export function addExport(program: Command): void {
  program
    .command('export')
    .description('write a frame of a run as a table of cells')
    .argument('<run>', 'a run folder')
    .addOption(new Option('--format <format>', 'the kind of file').choices(['csv']).makeOptionMandatory())
    .requiredOption('--out <file>', 'the file to write')
    .option('--frame <number>', 'the frame, counted from 0 (default: the last)', wholeNumber(0))
    .option('--wall <name>', 'write the pressure along this boundary instead')
    .action(exportTable)
}

function exportTable(run: string, { out, frame, wall }: { out: string; frame?: number; wall?: string }): void {
  const folder = RunFolder.open(run)
  const solution = folder.readFrame(frame)
  if (wall === undefined) return writeWhole(out, cellTable(solution))
  const { mesh } = solution.space
  if (mesh.dimension === 1) throw new InputError(`${run}: a 1D run has no walls to follow; leave out --wall.`)
  writeWhole(
    out,
    wallTable(
      wallPressure(
        solution,
        blaming(run, () => boundaryNamed(mesh, wall)),
        folder.manifest.stream,
      ),
    ),
  )
}
