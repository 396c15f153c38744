// Runs Staggerflow and its peers, each in a process of its own.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { locatorOf } from '../src/mesh/locate'
import { cellCount, type Mesh } from '../src/mesh/mesh'
import { readMeshFile } from '../src/storage/mesh-file'
import { RunFolder } from '../src/storage/run-folder'
import { commonError, withSlopes } from '../verification/common-error'

/** The peer's driver, and the error norm that judges both programs. */
const TOOLS = resolve('../shared/tools')
const MESH_CACHE = resolve('runs/bench-meshes')
const TIME = '/usr/bin/time'

export const scratch = mkdtempSync(join(tmpdir(), 'staggerflow-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
const memoryLog = join(scratch, 'kilobytes')
const table = join(scratch, 'cells.csv')

/** What a run of a program measures, by name. */
export type Figures = Record<string, number>
type Environment = Record<string, string>

/** An example on the unit square, in triangles of this size. */
export interface Trial {
  flow: string
  size: number
}

export const SU2_AIRFOIL = resolve('../shared/meshes/public/su2_naca0012_inv.su2')

export function missingPrograms(): string[] {
  const wanted = [join(TOOLS, 'openfoam.mjs'), SU2_AIRFOIL, TIME, '/usr/bin/rhoCentralFoam', '/usr/bin/gmsh']
  return wanted.filter((path) => !existsSync(path))
}

function capture(program: string, args: string[], env: Environment = {}): string {
  return execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', env: { ...process.env, ...env } })
}

/** The peaks of the processes that have ended since the last call, added up. */
function takeMegabytes(): number {
  const peaks = readFileSync(memoryLog, 'utf8').trim().split('\n').map(Number)
  rmSync(memoryLog)
  return peaks.reduce((sum, kilobytes) => sum + (kilobytes * 1024) / 1e6, 0)
}

function timed(
  program: string,
  args: string[],
  env: Environment = {},
): { output: string; seconds: number; megabytes: number } {
  const start = performance.now()
  const output = capture(TIME, ['-a', '-o', memoryLog, '-f', '%M', program, ...args], env)
  return { output, seconds: (performance.now() - start) / 1000, megabytes: takeMegabytes() }
}

export function costOf(program: string, args: string[]): Figures {
  const { seconds, megabytes } = timed(program, args)
  return { seconds, megabytes }
}

const COMMAND_LINE = 'bin/staggerflow.js'

export const staggerflow = (args: string[]): Figures => costOf(process.execPath, [COMMAND_LINE, ...args])

/** The unit square in triangles of this size. Gmsh makes those that are too large to ship, once. */
export function squareMesh(size: number): string {
  const shipped = resolve(`verification/meshes/square-${size}.msh`)
  if (existsSync(shipped)) return shipped
  const path = join(MESH_CACHE, `square-${size}.msh`)
  if (!existsSync(path)) {
    mkdirSync(MESH_CACHE, { recursive: true })
    const options = ['-2', '-format', 'msh22', '-setnumber', 'h', String(size)]
    capture('gmsh', [...options, 'verification/meshes/square.geo', '-o', `${path}.part`])
    renameSync(`${path}.part`, path)
  }
  return path
}

interface PeerTools {
  cases: Record<string, { finalDensity(x: number, y: number): number }>
  densityError(flow: string, rows: Figures[]): number
  readTable(path: string): Figures[]
}

const peerTools = (): Promise<PeerTools> => import(pathToFileURL(join(TOOLS, 'benchmark-cases.mjs')).href)

/** Of the cell means in the table, and of the linear density with these corner values. */
async function errorsOf(flow: string, mesh: Mesh, corners: (rows: Figures[]) => Float64Array): Promise<Figures> {
  const { cases, densityError, readTable } = await peerTools()
  const rows = readTable(table)
  return { error: densityError(flow, rows), commonError: commonError(mesh, corners(rows), cases[flow].finalDensity) }
}

const RELEASE_1 = 'ea89917'

/** The command line of release 1. It is built once, from this repository's history. */
export function firstRelease(): string {
  const folder = resolve('runs/bench-release-1')
  if (!existsSync(join(folder, 'out', '.stamp'))) {
    mkdirSync(folder, { recursive: true })
    capture('git', ['archive', '--output', join(scratch, 'release.tar'), RELEASE_1])
    capture('tar', ['-xf', join(scratch, 'release.tar'), '-C', folder])
    execFileSync('npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund'], { cwd: folder, stdio: 'pipe' })
  }
  return join(folder, COMMAND_LINE)
}

/** An example on a square mesh, with two frames saved. With an `end` of its own it has no error. */
export async function runOurs({
  flow,
  size,
  threads,
  scheme = 'K2T1',
  skipQuiet = true,
  end,
  changes = [],
  program = COMMAND_LINE,
  isJudged = end === undefined,
}: Trial & {
  threads: number
  scheme?: string
  skipQuiet?: boolean
  end?: number
  changes?: string[]
  program?: string
  isJudged?: boolean
}): Promise<Figures> {
  const out = join(scratch, 'run')
  const settings = ['time.frames=1', ...(end ? [`time.end=${end}`] : []), ...changes].flatMap((setting) => [
    '--set',
    setting,
  ])
  const options = ['--mesh', squareMesh(size), '--scheme', scheme, '--threads', String(threads), ...settings]
  const { output, seconds, megabytes } = timed(
    process.execPath,
    [program, 'run', flow, ...options, '--out', out, '--force', '--json'],
    {
      STAGGERFLOW_SKIP_QUIET: skipQuiet ? '1' : '0',
    },
  )
  const { cells, steps, seconds: stepping, mostCells = cells, cellSteps = cells * steps, regrids } = JSON.parse(output)
  const figures = {
    cells: mostCells,
    steps,
    seconds,
    stepping,
    rest: seconds - stepping,
    megabytes,
    nanoseconds: (1e9 * stepping) / cellSteps,
    // Meshes are about as large after a regrid as on average, so the mean step stands for one on the new mesh.
    ...(regrids && { regridSteps: (regrids.seconds / regrids.count / (stepping - regrids.seconds)) * steps }),
  }
  if (!isJudged) return figures
  staggerflow(['export', out, '--format', 'csv', '--out', table])
  const { space, state } = RunFolder.open(out).readFrame()
  const corners = (): Float64Array =>
    space.degrees.thermodynamic === 1 ? state.density : withSlopes(space.mesh, state.density)
  return { ...figures, ...(await errorsOf(flow, space.mesh, corners)) }
}

/** The mesh of the example `naca0012`, in about this many triangles. It is made once. */
export function airfoilMesh(cells: number): string {
  const path = join(MESH_CACHE, `naca0012-${cells}.su2`)
  if (!existsSync(path)) {
    const [out, size] = [join(scratch, 'meshing'), String(cells)]
    mkdirSync(MESH_CACHE, { recursive: true })
    staggerflow(['run', 'naca0012', '--cells', size, '--set', 'time.maxSteps=1', '--out', out, '--force'])
    staggerflow(['mesh', 'save', join(out, 'mesh.npz'), '--out', path])
  }
  return path
}

/** The example `naca0012` on a mesh, until it stops by itself, with its usual frames. */
export function runAirfoil(mesh: string, mach: number, angle: number, ...settings: string[]): Figures {
  const stream = ['initial.0', 'boundaries.farfield'].flatMap((key) => [`${key}.mach=${mach}`, `${key}.angle=${angle}`])
  const options = ['--mesh', mesh, '--threads', '2', ...[...stream, ...settings].flatMap((each) => ['--set', each])]
  const command = [COMMAND_LINE, 'run', 'naca0012', ...options, '--out', join(scratch, 'run'), '--force', '--json']
  const { output, seconds, megabytes } = timed(process.execPath, command)
  const { cells, steps, steady, body } = JSON.parse(output)
  return {
    cells,
    steps,
    seconds,
    megabytes,
    settled: Number(steady.settled !== false),
    lift: body.lift,
    drag: body.drag,
  }
}

/** rhoCentralFoam. Its time is the solver's alone, without converting, decomposing or gathering the mesh. */
export async function runPeer({
  flow,
  size,
  ranks,
  courant,
}: Trial & { ranks: number; courant: number }): Promise<Figures> {
  // The driver finds this in place of the solver, so that each rank's memory is logged.
  const standIn = `#!/bin/sh\nexec ${TIME} -a -o "$MEMORY_LOG" -f %M /usr/bin/rhoCentralFoam "$@"\n`
  writeFileSync(join(scratch, 'rhoCentralFoam'), standIn, { mode: 0o755 })
  const args = [join(TOOLS, 'openfoam.mjs'), flow, squareMesh(size), table, String(ranks), String(courant)]
  const output = capture(process.execPath, args, { PATH: `${scratch}:${process.env.PATH}`, MEMORY_LOG: memoryLog })
  const { cells, steps, seconds } = JSON.parse(output) as Figures
  const nanoseconds = (1e9 * seconds) / (cells * steps)
  const { mesh } = readMeshFile(squareMesh(size))
  // The driver has sorted the cells.
  function corners(rows: Figures[]): Float64Array {
    const means = new Float64Array(cellCount(mesh)).fill(NaN)
    for (const { x, y, density } of rows) means[locatorOf(mesh).locate(x, y)?.cell ?? -1] = density
    return withSlopes(mesh, means)
  }
  return { cells, steps, seconds, nanoseconds, megabytes: takeMegabytes(), ...(await errorsOf(flow, mesh, corners)) }
}
