import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { isMainThread, Worker, workerData } from 'node:worker_threads'

// prettier-ignore
const OPTIONS = [
  '-O3', '--noAssert', '--uncheckedBehavior', 'always', '--runtime', 'stub', '--use', 'abort=',
  '--importMemory', '--noExportMemory', '--initialMemory', '1', '--disableWarning', '112',
]
const SHARED_MEMORY = ['--enable', 'simd,threads', '--sharedMemory', '--maximumMemory', '65536']

/** A scheme's four kernels, under the names that `kernelName` gives them. */
function variants(scheme, degree) {
  return [0, 1].flatMap((axis) =>
    [0, 1].map((gases) => [
      [scheme, axis && 'axisymmetric', gases && 'gases'].filter(Boolean).join('-'),
      {
        folder: 'src/solver/kernel/assembly',
        lanes: 'f64x2',
        options: [
          ...[`DEGREE=${degree}`, `WITH_AXIS=${axis}`, `WITH_GASES=${gases}`].flatMap((value) => ['--use', value]),
          ...SHARED_MEMORY,
        ],
      },
    ]),
  )
}

const MODULES = {
  ...Object.fromEntries([...variants('K2T1', 1), ...variants('K1T0', 0)]),
  correction: { folder: 'src/solver/steady/kernel/assembly', lanes: 'f32x4', options: ['--enable', 'simd'] },
  tables: { folder: 'src/solver/kernel/tables/assembly', options: SHARED_MEMORY },
  transfer: { folder: 'src/solver/adapt/transfer/assembly', options: SHARED_MEMORY },
}

/** Each module takes some seconds to compile, so threads share them out. */
export async function buildKernel(root) {
  const taken = new Int32Array(new SharedArrayBuffer(4))
  const threads = Math.min(4, availableParallelism())
  const start = () => once(new Worker(new URL(import.meta.url), { workerData: { root, taken } }), 'exit')
  await Promise.all(Array.from({ length: threads }, start))
}

async function compileModules({ root, taken }) {
  const [{ default: asc }, { default: KernelDialect }] = await Promise.all([
    import('assemblyscript/asc'),
    import('./kernel-dialect.js'),
  ])
  const modules = Object.entries(MODULES)
  for (let i = Atomics.add(taken, 0, 1); i < modules.length; i = Atomics.add(taken, 0, 1)) {
    const [name, { folder, lanes, options }] = modules[i]
    const files = [`${folder}/index.ts`, '--baseDir', root, '--outFile', `out/kernel/${name}.wasm`]
    const { error } = await asc.main([...files, ...options, ...OPTIONS], {
      stderr: process.stderr,
      transforms: lanes ? [new KernelDialect(lanes)] : [],
    })
    if (error) throw error
  }
}

if (!isMainThread) await compileModules(workerData)
