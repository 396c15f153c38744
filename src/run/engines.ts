import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { Transfer } from '../solver/adapt/transfer'
import type { Discretization } from '../solver/discretization'
import type { State } from '../solver/elements/space'
import type { Engine } from '../solver/engine'
import { kernelCanRun, KernelEngine, kernelName } from '../solver/kernel'
import type { HelperBrief } from '../solver/kernel/instance'
import { ReferenceEngine } from '../solver/reference'
import { KernelSystem } from '../solver/steady/kernel'
import { ReferenceSystem } from '../solver/steady/reference'
import type { LinearSystem, SystemPlan } from '../solver/steady/system'
import { packagePath } from '../storage/installation'

/** With fewer cells than this, a thread waits about as long as it works. */
const LEAST_CELLS_PER_THREAD = 2000

const modules = new Map<string, WebAssembly.Module>()

function kernelModule(name: string): WebAssembly.Module {
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(packagePath('out', 'kernel', `${name}.wasm`)))
  modules.set(name, module)
  return module
}

export function usefulThreads(cells: number, cores = availableParallelism()): number {
  return Math.max(1, Math.min(cores, Math.floor(cells / LEAST_CELLS_PER_THREAD)))
}

/** The brief tells the thread its job. */
export function startThread(brief: object): Worker {
  return new Worker(packagePath('out', 'main', 'kernel-helper.cjs'), { workerData: brief })
}

function startHelper(brief: HelperBrief): void {
  const worker = startThread(brief)
  // The other threads take the tasks of one that fails to start.
  worker.on('error', (error) => process.emitWarning(`A solver thread did not start: ${error.message}`))
  worker.unref()
}

/** The kernel where it applies, and otherwise the reference. It takes the place of the engine of the run's `last` mesh. */
export function createEngine(problem: Discretization, initial: State, threads?: number, last?: Engine): Engine {
  if (!kernelCanRun(problem.dimension, problem.scheme)) return new ReferenceEngine(problem, initial)
  const host = {
    module: kernelModule(kernelName(problem)),
    tableModule: kernelModule('tables'),
    threads: threads ?? usefulThreads(problem.cellCount),
    skipQuiet: process.env.STAGGERFLOW_SKIP_QUIET !== '0',
    startHelper,
  }
  return new KernelEngine(problem, initial, host, last instanceof KernelEngine ? last : undefined)
}

/** Of the same kind as the engine. */
export function createSystem({ name }: Engine, plan: SystemPlan): LinearSystem {
  return name === 'kernel' ? new KernelSystem(plan, kernelModule('correction')) : new ReferenceSystem(plan)
}

export function createTransfer(problem: Discretization): Transfer {
  return new Transfer(kernelModule('transfer'), problem)
}
