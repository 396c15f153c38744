import { readFileSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { InputError, messageOf, RunError } from '../base/errors'
import { printable } from '../base/wording'
import { packagePath } from '../runner/installation'
import { addConverge } from './commands/converge'
import { addExamples } from './commands/examples'
import { addExport } from './commands/export'
import { addMesh } from './commands/mesh'
import { addOpen } from './commands/open'
import { addRun } from './commands/run'

const [RUN_FAILED, BAD_INPUT] = [1, 2]

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT
  const expected = error instanceof InputError || error instanceof RunError
  console.error(printable(expected ? error.message : `Staggerflow failed unexpectedly: ${messageOf(error)}`))
  if (!expected && process.env.STAGGERFLOW_DEBUG) console.error(error)
  return error instanceof InputError ? BAD_INPUT : RUN_FAILED
}

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<string, string>
const program = new Command('staggerflow').description(description).version(version).exitOverride()
for (const add of [addOpen, addExamples, addRun, addConverge, addMesh, addExport]) add(program)

// A reader such as `head` may leave before all is printed.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : report(error)))
program.parseAsync().catch((error: unknown) => (process.exitCode = report(error)))
