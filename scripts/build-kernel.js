import asc from 'assemblyscript/asc'
import KernelDialect from './kernel-dialect.js'

// prettier-ignore
const OPTIONS = [
  '-O3', '--noAssert', '--uncheckedBehavior', 'always', '--runtime', 'stub', '--use', 'abort=',
  '--importMemory', '--noExportMemory', '--initialMemory', '1',
]

const scheme = (degree) => ({
  folder: 'src/solver/kernel/assembly',
  lanes: 'f64x2',
  options: ['--use', `DEGREE=${degree}`, '--enable', 'simd,threads', '--sharedMemory', '--maximumMemory', '65536'],
})

const MODULES = {
  K1T0: scheme(0),
  K2T1: scheme(1),
  correction: { folder: 'src/solver/steady/kernel/assembly', lanes: 'f32x4', options: ['--enable', 'simd'] },
}

export async function buildKernel(root) {
  for (const [name, { folder, lanes, options }] of Object.entries(MODULES)) {
    const files = [`${folder}/index.ts`, '--baseDir', root, '--outFile', `out/kernel/${name}.wasm`]
    const { error } = await asc.main([...files, ...options, ...OPTIONS], {
      stderr: process.stderr,
      transforms: [new KernelDialect(lanes)],
    })
    if (error) throw error
  }
}
