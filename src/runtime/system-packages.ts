import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { RunError } from '../base/errors'

/** Between them, these bring in every library that Electron links to. */
const LIBRARY_PACKAGES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1']

function isOnPath(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)))
}

function missingLibraries(executable: string): string[] {
  const listing = spawnSync('ldd', [executable], { encoding: 'utf8' }).stdout ?? ''
  return [...listing.matchAll(/(\S+) => not found/g)].map(([, library]) => library)
}

function hasFonts(): boolean {
  if (isOnPath('fc-list')) return spawnSync('fc-list', { encoding: 'utf8' }).stdout !== ''
  return existsSync('/usr/share/fonts') && readdirSync('/usr/share/fonts').length > 0
}

/** Debian 13 and Ubuntu 24.04 renamed some libraries. */
function nameInThisRelease(name: string): string {
  const known = spawnSync('apt-cache', ['show', `${name}t64`], { encoding: 'utf8' }).stdout
  return known ? `${name}t64` : name
}

/** Installs what is missing if this is Debian and we are root, and otherwise stops with the command that would. */
export function ensureSystemPackages(executable: string, virtualDisplay: boolean): void {
  const libraries = missingLibraries(executable)
  const programs = virtualDisplay ? ['xvfb-run', 'xauth'].filter((program) => !isOnPath(program)) : []
  const packages = [
    ...(libraries.length > 0 ? LIBRARY_PACKAGES : []),
    ...(programs.length > 0 ? ['xvfb', 'xauth'] : []),
    ...(hasFonts() ? [] : ['fonts-dejavu-core']),
  ]
  if (packages.length === 0) return

  const install = (): string[] => ['install', '-y', '--no-install-recommends', ...packages.map(nameInThisRelease)]
  const advice = (): string => `sudo apt-get update && sudo apt-get ${install().join(' ')}`
  if (!isOnPath('apt-get')) {
    const missing = [...libraries, ...programs].join(', ') || 'a font'
    throw new RunError(`The system lacks ${missing}; install your distribution's equivalent of: ${advice()}`)
  }
  if (process.getuid?.() !== 0)
    throw new RunError(`The app needs system packages that are missing; install them with: ${advice()}`)

  console.error(`Installing system packages: ${packages.join(' ')}`)
  const apt = (args: string[]): number | null =>
    spawnSync('apt-get', ['-qq', ...args], {
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    }).status
  // One unreachable source fails the update, though the others may serve.
  apt(['update'])
  if (apt(install()) !== 0)
    throw new RunError(`The system packages could not be installed; try it by hand: ${advice()}`)
}
