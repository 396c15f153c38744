// Faults that pass, and the answers that only Windows or a newer Node gives.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { Run } from '../src/run'
import { StoredRun } from '../src/run/stored-run'
import { appendWhole, copyTree, writeWhole } from '../src/storage/files'
import { packagePath } from '../src/storage/installation'
import { RunFolder } from '../src/storage/run-folder'
import { failing, systemError, withDisk } from './faulty-disk'
import { example, setUp, temporaryFolder } from './support'

vi.mock('node:fs', async (real) => (await import('./faulty-disk')).wrap(await real()))

const prepared = setUp({ ...example('sod'), mesh: { interval: [0, 1], cells: 20 }, time: { end: 0.2, frames: 3 } })

let folder, path
const indexOf = (run) => readFileSync(join(run, 'frames.jsonl'), 'utf8')
const checksumsOf = (run) => indexOf(run).match(/"sha256":"\w+"/g)

beforeEach(() => {
  folder = temporaryFolder()
  path = join(folder, 'run')
})

describe('a fault that passes', () => {
  /** A run with three frames, and a checkpoint after them. */
  let before
  const contents = () => [indexOf(path), readFileSync(join(path, 'checkpoint', 'record.json'), 'utf8')]
  beforeEach(() => {
    const run = Run.start(prepared, path)
    while (run.folder.frames.length < 3) run.advance(0)
    run.advance(0)
    run.checkpoint()
    run.dispose()
    before = { contents: contents(), steps: run.simulation.steps }
  })

  function expectNothingLost() {
    expect(contents()).toEqual(before.contents)
    const run = Run.resume(path)
    run.dispose()
    expect([run.simulation.steps, run.warnings]).toEqual([before.steps, []])
  }

  test.each(
    ['EIO', 'ESTALE', 'ETIMEDOUT', 'EMFILE', 'EACCES', 'UNKNOWN'].flatMap((code) =>
      [/00002\.npz/, /record\.json/, /checkpoint.\d+\.npz/].map((file) => [code, file]),
    ),
  )('%s on %s stops a resume, and loses nothing', async (code, file) => {
    await withDisk(failing(['readFileSync'], file, code), () => expect(() => Run.resume(path)).toThrow(file))
    expectNothingLost()
  })

  test('of a share that is away for a moment is not taken for a missing frame', async () => {
    const away = failing(['statSync', 'readFileSync', 'readdirSync'], /frames(.00002\.npz)?$/, 'ENOENT', 2)
    await withDisk(away, () => expect(() => Run.resume(path)).toThrow('frames'))
    expectNothingLost()
  })

  test('that spoils a frame once on its way is not taken for damage', async () => {
    let times = 1
    const after = (name, bytes, file) =>
      name === 'readFileSync' && /00002/.test(file) && times-- > 0 ? bytes.fill(0) : undefined
    await withDisk({ after }, expectNothingLost)
    expect(times).toBeLessThan(1)
  })

  test('that cuts the index short is noticed', async () => {
    const after = (name, bytes, file) =>
      name === 'readFileSync' && /frames\.jsonl/.test(file) ? bytes.subarray(0, -9) : undefined
    await withDisk({ after }, () => expect(() => Run.resume(path)).toThrow('only a part of the file arrived'))
    expectNothingLost()
  })

  test('leaves no gap in a probe’s history, though a missing frame does', async () => {
    const stored = StoredRun.open(path)
    const trace = () => stored.trace({}, [[0.1, 0]]).rows.map(([density]) => Number.isNaN(density))
    await withDisk(failing(['readFileSync'], /00001/, 'EIO'), () => expect(trace).toThrow('EIO'))
    rmSync(join(path, 'frames', '00002.npz'))
    expect(trace()).toEqual([false, false, true])
  })

  test('does not make a folder that holds a run look empty', async () => {
    await withDisk(failing(['statSync', 'existsSync'], /run.\w+/, 'EIO'), () =>
      expect(() => Run.start(prepared, path)).toThrow('EIO'),
    )
    expectNothingLost()
  })

  test('does not leave a part out of a saved copy', async () => {
    const stored = RunFolder.open(path)
    const after = (name, _found, file) => (name === 'existsSync' && file === join(path, 'frames') ? false : undefined)
    await withDisk({ after }, () => stored.copyTo(join(folder, 'copy')))
    expect(RunFolder.open(join(folder, 'copy')).latestRestart().record.steps).toBe(before.steps)
  })

  test('while a run is being replaced leaves the old one where the message says', async () => {
    let renames = 0
    const hook = (name, from, to) => {
      if (name === 'renameSync' && (`${from} ${to}`.includes('old-') || renames > 0) && ++renames > 2)
        throw systemError('EIO')
    }
    const error = await withDisk({ before: hook }, () => Run.start(prepared, path, { replace: true })).catch(
      (thrown) => thrown,
    )
    expect(readFileSync(join(/is now in (.*), under/.exec(error.message)[1], 'old-run.json'), 'utf8')).toContain(
      'unfinished',
    )
  })
})

describe('on Windows', () => {
  function expectWholeRun() {
    Run.start(prepared, path).advance(Infinity)
    expect([RunFolder.open(path).manifest.status, checksumsOf(path).length]).toEqual(['finished', 4])
  }

  test.each(['EPERM', 'EACCES', 'EBUSY'])(
    'a run outlasts a virus scanner that answers each rename with %s',
    async (code) => {
      let calls = 0
      const before = (name) => {
        if (name === 'renameSync' && ++calls % 3 !== 0) throw systemError(code)
      }
      await withDisk({ before }, expectWholeRun)
    },
  )

  test('a run outlasts a sync client that holds its index, or a checkpoint that is to be removed', async () => {
    await withDisk(failing(['openSync'], /frames\.jsonl/, 'EBUSY', 3), expectWholeRun)
    rmSync(path, { recursive: true })
    await withDisk(failing(['rmSync'], /checkpoint|lock|partial/, 'EPERM'), expectWholeRun)
  })

  test('a file that is held for good gives up with the cure, and stays as it was', async () => {
    const wait = vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out')
    writeFileSync(path, 'mine')
    await withDisk(failing(['renameSync'], /./, 'EBUSY'), () =>
      expect(() => writeWhole(path, 'new')).toThrow('close that program'),
    )
    wait.mockRestore()
    expect(readFileSync(path, 'utf8')).toBe('mine')
  })

  test('files and runs are saved to the root of a drive, which cannot be made', async () => {
    const before = (name, target) => {
      if (name === 'mkdirSync' && target === folder) throw systemError('EPERM')
    }
    await withDisk({ before }, () => {
      writeWhole(join(folder, 'case.json'), '{}')
      expectWholeRun()
    })
    expect(readFileSync(join(folder, 'case.json'), 'utf8')).toBe('{}')
  })

  test('half a line is taken back, though a handle for appending cannot be truncated', async () => {
    writeFileSync(path, 'first\n')
    const hooks = {
      ...failing(['ftruncateSync'], /./, 'EPERM'),
      after(name) {
        if (name === 'writeFileSync') throw systemError('ENOSPC')
      },
    }
    await withDisk(hooks, () => expect(() => appendWhole(path, 'sec')).toThrow('the disk is full'))
    expect(readFileSync(path, 'utf8')).toBe('first\n')
  })

  test('the manual is built, and a run is saved, under a name on which cpSync aborts', async () => {
    const { buildManual } = await import('../scripts/build-manual.js')
    const home = join(folder, 'José')
    for (const name of ['docs', 'README.md', join('resources', 'manual.css')]) {
      mkdirSync(dirname(join(home, name)), { recursive: true })
      copyTree(packagePath(name), join(home, name))
    }
    expectWholeRun()
    await withDisk(failing(['cpSync'], /./, 'ABORT'), () => {
      buildManual(home)
      RunFolder.open(path).copyTo(join(home, 'run'))
    })
    expect(readdirSync(join(home, 'out', 'manual', 'figures'))).toEqual(readdirSync(packagePath('docs', 'figures')))
    expect(checksumsOf(join(home, 'run'))).toEqual(checksumsOf(path))
  })
})

test('saving a run to a full disk says so, though Node 24’s cpSync calls that EIO', async () => {
  Run.start(prepared, path).advance(Infinity)
  const before = (name) => {
    if (name === 'cpSync' || name === 'copyFileSync') throw systemError(name === 'cpSync' ? 'EIO' : 'ENOSPC')
  }
  await withDisk({ before }, () =>
    expect(() => RunFolder.open(path).copyTo(join(folder, 'copy'))).toThrow(/copy\b.*the disk is full/),
  )
})
