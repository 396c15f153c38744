import { spawnSync } from 'node:child_process'
import { RunError } from '../base/errors'

/** Runs a program to its end, and returns what it printed. */
export function runTool(program: string, args: string[], cwd?: string): string {
  // On Windows npm is a script, which only a shell can start.
  const shell = program === 'npm' && process.platform === 'win32'
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    shell,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  })
  if (status === 0) return stdout
  const cause = error?.message ?? stderr.trim().split('\n').slice(0, 3).join(' ')
  throw new RunError(`"${program} ${args[0]}" failed: ${cause}`)
}
