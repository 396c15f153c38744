// What `"run"` in a case's initial state can name.
import { basename, dirname, resolve } from 'node:path'
import { InputError } from '../base/errors'
import { Units } from '../base/units'
import { formatCount, quote } from '../base/wording'
import { statOf } from './files'
import { isRunFolder, RUN_FILES, RunFolder, type Start } from './run-folder'
import { readPart } from './run-folder/format'
import { parseStart, startOf } from './run-folder/start-file'

export function startFromFrame(folder: RunFolder, name: string, index = folder.lastFrame): Start {
  const solution = folder.readFrame(index)
  const { time, steps } = folder.frames[index]
  const moment = folder.spec.time.steady
    ? `step ${formatCount(steps)}`
    : `t = ${new Units(folder.spec.units !== undefined).format('time', time)}`
  return startOf(solution, `the run ${quote(name)} at ${moment}`)
}

/** From a run folder, or from the file in which a run or a saved case keeps what it started from. */
export function readStart(path: string, frame?: number): Start {
  const folder = basename(path) === RUN_FILES.manifest && isRunFolder(dirname(path)) ? dirname(path) : path
  if (statOf(folder)?.isDirectory())
    return { ...startFromFrame(RunFolder.open(folder), basename(resolve(folder)), frame), hasFrames: true }
  if (!/\.npz$/i.test(path) || basename(dirname(path)) === RUN_FILES.frames)
    throw new InputError(`${path}: this is not a run; name the folder that "staggerflow run" wrote.`)
  if (frame !== undefined) throw new InputError(`${path}: this file holds only one state; remove "frame".`)
  return readPart(path, parseStart)
}
