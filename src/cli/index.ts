import { Command, CommanderError } from 'commander'
import { faultOf, reportBugsTo } from '../base/bugs'
import { InputError } from '../base/errors'
import { printable } from '../base/wording'
import { packageVersion } from '../storage/installation'
import { systemFault } from '../storage/system-errors'

const [RUN_FAILED, BAD_INPUT] = [1, 2]

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT
  console.error(printable(faultOf(error).message))
  return error instanceof InputError ? BAD_INPUT : RUN_FAILED
}

/** A command that is named loads alone, so that a short run does not wait for the others' libraries. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  open: async () => (await import('./commands/open')).addOpen,
  examples: async () => (await import('./commands/examples')).addExamples,
  run: async () => (await import('./commands/run')).addRun,
  resume: async () => (await import('./commands/resume')).addResume,
  converge: async () => (await import('./commands/converge')).addConverge,
  sweep: async () => (await import('./commands/sweep')).addSweep,
  mesh: async () => (await import('./commands/mesh')).addMesh,
  export: async () => (await import('./commands/export')).addExport,
  probe: async () => (await import('./commands/probe')).addProbe,
  report: async () => (await import('./commands/report')).addReport,
}

async function main(): Promise<void> {
  const program = new Command('staggerflow')
    .description('Compressible flow on your own 2D mesh: solve, watch and export in one app')
    .version(packageVersion())
    .exitOverride()
  const [name] = process.argv.slice(2)
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)) (await load())(program)
  await program.parseAsync()
}

reportBugsTo((stack) => console.error(stack.split('\n').map(printable).join('\n')))
// A reader such as `head` may leave before all is printed.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : report(systemFault('Standard output', error))),
)
main().catch((error: unknown) => (process.exitCode = report(error)))
