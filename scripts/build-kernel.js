import asc from 'assemblyscript/asc'
import KernelDialect from './kernel-dialect.js'

const DEGREES = { K1T0: 0, K2T1: 1 }

// prettier-ignore
const OPTIONS = [
  '-O3', '--noAssert', '--uncheckedBehavior', 'always', '--runtime', 'stub', '--use', 'abort=',
  '--enable', 'simd,threads', '--importMemory', '--sharedMemory', '--noExportMemory',
  '--initialMemory', '1', '--maximumMemory', '65536',
]

export async function buildKernel(root) {
  for (const [scheme, degree] of Object.entries(DEGREES)) {
    const files = ['src/solver/kernel/assembly/index.ts', '--baseDir', root, '--outFile', `out/kernel/${scheme}.wasm`]
    const { error } = await asc.main([...files, '--use', `DEGREE=${degree}`, ...OPTIONS], {
      stderr: process.stderr,
      transforms: [KernelDialect],
    })
    if (error) throw error
  }
}
