import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import type { Command } from 'commander'
import { InputError } from '../../base/errors'
import { nearestName, quote } from '../../base/wording'
import { hasDisplay, prepareElectron } from '../../runtime'
import { unknownReference } from '../../storage/case-file'
import { EXAMPLE_NAMES } from '../../storage/examples'
import { statOf } from '../../storage/files'
import { findPolyMesh } from '../../storage/mesh-file'
import { isRunFolder } from '../../storage/run-folder'

export function addOpen(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('open the app, on a case, mesh, run or example if you name one')
    .argument('[file]')
    .option('--no-sandbox', 'start without Chromium’s sandbox, on a system that does not allow it')
    // Whatever is not a command lands here, so a misspelt command does too.
    .allowExcessArguments()
    .allowUnknownOption()
    .action(async (reference: string | undefined, { sandbox }: { sandbox: boolean }, command: Command) => {
      const meant =
        reference &&
        nearestName(
          reference,
          program.commands.map((known) => known.name()),
        )
      const target = reference === undefined ? [] : findTarget(reference)
      if (!target && meant)
        throw new InputError(`There is no command or file ${quote(reference)}; did you mean ${quote(meant)}?`)
      if (command.args.length > 1 || reference?.startsWith('-')) {
        throw new InputError(
          `"staggerflow open" takes one file, and no option but --no-sandbox; see "staggerflow --help".`,
        )
      }
      if (!target) throw unknownReference(reference ?? '')
      await openApp(target, sandbox)
    })
}

/** The app's arguments for what the user named. */
function findTarget(reference: string): string[] | undefined {
  const stat = statOf(reference)
  const isExample = EXAMPLE_NAMES.includes(reference.toLowerCase())
  if (stat && (stat.isFile() || isRunFolder(reference) || findPolyMesh(reference) || !isExample))
    return [`--open=${resolve(reference)}`]
  return isExample ? [`--example=${reference.toLowerCase()}`] : undefined
}

async function openApp(target: string[], sandbox: boolean): Promise<void> {
  if (!hasDisplay()) throw new InputError('There is no display to open the app on; use "staggerflow run" here instead.')
  const { executable, args, env } = await prepareElectron({ sandbox })
  const app = spawn(executable, [...args, ...target], { env, stdio: 'inherit' })
  process.on('SIGTERM', () => app.kill('SIGTERM'))
  // Ctrl-C in a terminal has reached the app already, and a second one would end it before it has tidied up.
  process.on('SIGINT', () => setTimeout(() => app.kill('SIGINT'), 3000).unref())
  const [status] = (await once(app, 'exit')) as [number | null]
  process.exitCode = status === 0 ? 0 : 1
}
