import { statfsSync } from 'node:fs'
import { totalmem } from 'node:os'
import { dirname, resolve } from 'node:path'
import { attempt } from '../base/errors'
import { MOST_CELLS } from '../base/limits'
import { formatBytes } from '../base/wording'
import { gasOf } from '../case/gases'
import { frameMarks } from '../case/problem'
import type { Case } from '../case/schema'
import { cellCount, type Mesh } from '../mesh/mesh'
import { gasCount } from '../solver/gas'
import { DEGREES, resolveScheme } from '../solver/scheme'
import { canAccelerateScheme } from '../solver/steady/cycle'
import { statOf } from '../storage/files'
import { onFile } from '../storage/system-errors'

/** What a run will take, in bytes, and what this machine is short of. */
export interface Estimate {
  memory: number
  disk: number
  shortage?: string
}

/** Node itself, and then the memory for each byte of a frame. The benchmark's `scale` measures these for K2T1. */
const [BASE_MEMORY, MEMORY_PER_FRAME_BYTE, MEMORY_PER_CELL] = [100e6, 8, 250]
/** What the implicit correction adds for each cell, by the benchmark's `steady-memory`. */
const CORRECTION_MEMORY = 1200
/** What regrids add for each cell, by the benchmark's `adaptive-scale`. */
const REGRID_MEMORY = 1250
/** By default it may take this part of the machine's memory. The kernel's own must stay within 4 GB. */
const [MEMORY_SHARE, KERNEL_BYTES] = [0.6, 2 ** 32]

/** For each cell, in bytes: the memory and one frame of each of a case's schemes. */
function costsOf(spec: Case, dimension: number): { memory: number; frame: number }[] {
  const gases = gasCount(gasOf(spec))
  return [spec.scheme, ...(spec.compare ?? [])].map((choice) => {
    const scheme = resolveScheme(choice)
    const { thermodynamic, velocity } = DEGREES[scheme.name]
    const isAccelerated =
      spec.time.steady && spec.time.accelerate !== false && gases === 1 && canAccelerateScheme(scheme, dimension)
    // A triangle has half a vertex to itself, and one and a half edges.
    const nodes = [1, 1 / dimension, 2][velocity]
    const frame = 8 * ((gases > 1 ? 2 + gases : 2) * (thermodynamic === 0 ? 1 : dimension + 1) + dimension * nodes)
    return { memory: MEMORY_PER_FRAME_BYTE * frame + MEMORY_PER_CELL + (isAccelerated ? CORRECTION_MEMORY : 0), frame }
  })
}

export function usableMemory(): number {
  return MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity)
}

/** The default of `adapt.maxCells`. It goes by all of the memory and not by what is free, so that a run can be repeated. */
export function mostCellsFor(spec: Case): number {
  const costs = costsOf(spec, 2)
  const cells = Math.min(
    (usableMemory() - BASE_MEMORY) / costs.reduce((sum, cost) => sum + cost.memory + REGRID_MEMORY, 0),
    KERNEL_BYTES / Math.max(...costs.map(({ frame }) => MEMORY_PER_FRAME_BYTE * frame + 2 * MEMORY_PER_CELL)),
  )
  return Math.max(1, Math.min(MOST_CELLS, Number(cells.toPrecision(2))))
}

/** Of a run that adapts, this is the least that it will take. */
export function estimateRun(spec: Case, mesh: Mesh, folder: string): Estimate {
  const [cells, costs] = [cellCount(mesh), costsOf(spec, mesh.dimension)]
  const memory = costs.reduce((sum, cost) => sum + cost.memory * cells, BASE_MEMORY)
  // One frame more for the start, and one for the checkpoint.
  const disk = costs.reduce((sum, { frame }) => sum + ((frameMarks(spec).length + 2) * frame + 44) * cells, 0)
  const free = freeSpace(resolve(folder))
  const shortage =
    memory > totalmem()
      ? `The run needs about ${formatBytes(memory)} of memory, and this machine has ${formatBytes(totalmem())}; use fewer cells.`
      : disk > free
        ? `The run needs about ${formatBytes(disk)} of disk, and ${formatBytes(free)} is free; keep fewer frames.`
        : undefined
  return { memory, disk, shortage }
}

export function freeSpace(path: string): number {
  if (!statOf(path) && dirname(path) !== path) return freeSpace(dirname(path))
  const disk = attempt(() => onFile(path, () => statfsSync(path))).value
  return disk ? disk.bavail * disk.bsize : Infinity
}
