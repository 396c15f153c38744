import { resolve } from 'node:path'
import { type Command, InvalidArgumentError } from 'commander'
import { type Override, parseAssignment } from '../case/overrides'
import { readBytes, statOf } from '../runner/files'

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (typed: string) => number {
  return (typed) => {
    const value = typed.trim() === '' ? NaN : Number(typed)
    if (Number.isInteger(value) && value >= least && value <= most) return value
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`
    throw new InvalidArgumentError(`Give a whole number ${range}.`)
  }
}

export interface CaseOptions {
  mesh?: string
  scheme?: string
  cells?: number
  set?: string[]
  threads?: number
}

/** The options of every command that runs a case. */
export function addCaseOptions(command: Command): Command {
  return command
    .option('--scheme <name>', 'K2T1, K1T0, K1T1 or FV')
    .option('--threads <count>', 'threads for a 2D run (default: as many as are of use)', wholeNumber(1, 256))
    .option('--set <key.path=value>', 'change a value of the case; may be repeated', (next, all: string[] = []) => [
      ...all,
      next,
    ])
}

export function overridesOf({ mesh, scheme, cells, set = [] }: CaseOptions): Override[] {
  // Reading a missing file fails with the usual words.
  if (mesh !== undefined && !statOf(mesh)) readBytes(mesh)
  const options: Override[] = [
    { source: '--mesh', path: ['mesh'], value: mesh === undefined ? undefined : { file: resolve(mesh) } },
    { source: '--scheme', path: ['scheme', 'name'], value: scheme },
    { source: '--cells', path: ['mesh', 'cells'], value: cells },
  ]
  return [...options.filter(({ value }) => value !== undefined), ...set.map(parseAssignment)]
}
