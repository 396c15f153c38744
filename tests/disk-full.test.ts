// The disk fills at each write in turn, and stays full until the test has looked at what is left.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { RunError } from '../src/base/errors'
import { writeExport } from '../src/export'
import { exportSourceOf } from '../src/export/source'
import { Run } from '../src/run'
import { StoredRun } from '../src/run/stored-run'
import { openSource } from '../src/session/opening'
import { writeMeshFile } from '../src/storage/mesh-file'
import { RunFolder } from '../src/storage/run-folder'
import { example, isThorough, setUp, square, temporaryFolder } from './support'

const disk = vi.hoisted(() => ({ room: Infinity }))

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal()
  const needingRoom =
    (name) =>
    (target, content, ...rest) => {
      if (disk.room-- > 0) return fs[name](target, content, ...rest)
      if (name === 'writeFileSync') fs[name](target, content.slice(0, content.length >> 1))
      throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' })
    }
  return {
    ...fs,
    ...Object.fromEntries(
      ['writeFileSync', 'fsyncSync', 'mkdirSync', 'copyFileSync'].map((name) => [name, needingRoom(name)]),
    ),
  }
})

/** Does the work with room for no write, then for one, and so on until it succeeds. */
async function atEachWrite(work, check) {
  for (let room = 0; ; room++) {
    disk.room = room
    const error = await (async () => void (await work(room)))().catch((thrown) => thrown)
    const hasFilled = disk.room < 0
    disk.room = Infinity
    if (!hasFilled) return void expect([error, room > 0]).toEqual([undefined, true])
    expect(error, `with room for ${room} writes`).toBeInstanceOf(RunError)
    expect(error.message).toMatch(/the disk is full/)
    check(room)
  }
}

const prepared = setUp({ ...example('radial-sod'), mesh: square(40), time: { end: 0.1, frames: 2 } })

function finish(run) {
  try {
    run.advance(0)
    run.checkpoint()
    run.advance(Infinity)
  } finally {
    run.dispose()
  }
}

function checksumsOf(path) {
  const folder = RunFolder.open(path)
  return folder.frames.map(({ sha256 }, frame) => folder.readFrame(frame) && sha256)
}

const everythingIn = (path) => readdirSync(path, { recursive: true }).sort()

test.skipIf(!isThorough)('a run is either not there, or opens and resumes to the same bits', async () => {
  const folder = temporaryFolder()
  finish(Run.start(prepared, join(folder, 'whole')))
  const whole = checksumsOf(join(folder, 'whole'))
  const path = (room) => join(folder, String(room))
  await atEachWrite(
    (room) => finish(Run.start(prepared, path(room))),
    (room) => {
      if (!existsSync(path(room))) return
      expect(whole).toEqual(expect.arrayContaining(checksumsOf(path(room))))
      finish(Run.resume(path(room)))
      expect(checksumsOf(path(room))).toEqual(whole)
    },
  )
  expect(everythingIn(folder).filter((name) => /partial|lock/.test(name))).toEqual([])
})

test.skipIf(!isThorough)('a run that is being extended or replaced keeps what it had', async () => {
  const [source, folder] = [temporaryFolder(), temporaryFolder()]
  finish(Run.start(prepared, source))
  const before = checksumsOf(source)
  const copy = (name) => {
    const { room } = disk
    disk.room = Infinity
    RunFolder.open(source).copyTo(join(folder, name))
    disk.room = room
    return join(folder, name)
  }
  const check = (room) => expect(checksumsOf(join(folder, String(room))).slice(0, 3)).toEqual(before)
  await atEachWrite(
    (room) => finish(Run.resume(copy(String(room)), { retime: () => ({ end: 0.15, frames: 3 }) })),
    check,
  )
  await atEachWrite((room) => Run.start(prepared, copy(String(room)), { replace: true }).dispose(), check)
  await atEachWrite((room) => RunFolder.open(source).copyTo(copy(String(room))), check)
})

test('every other file is written whole, or left as it was', async () => {
  const [source, folder] = [temporaryFolder(), temporaryFolder()]
  finish(Run.start(prepared, source))
  const stored = StoredRun.open(source)
  const exporting = (request) => (path) => writeExport(path, request, exportSourceOf(stored), {})
  const { openCase } = openSource({ example: 'sod' })
  const WRITERS = {
    'case.json': (path) => openCase.save(path),
    'mesh.su2': (path) => writeMeshFile(path, prepared.problem.mesh),
    'view.json': () => stored.folder.writeView({}, folder),
    'cells.csv': exporting({ kind: 'table', format: 'csv', table: 'cells' }),
    'frame.vtu': exporting({ kind: 'grid', format: 'vtu' }),
    'all.pvd': exporting({ kind: 'grid', format: 'pvd' }),
    'report.html': exporting({ kind: 'report', format: 'html' }),
    ...Object.fromEntries(
      ['png', 'svg', 'pdf'].map((format) => [
        `figure.${format}`,
        exporting({ kind: 'figure', format, figure: 'integrals' }),
      ]),
    ),
  }
  for (const [name, write] of Object.entries(WRITERS)) {
    const path = join(folder, name)
    writeFileSync(path, 'mine')
    await atEachWrite(
      () => write(path),
      () => expect(readFileSync(path, 'utf8'), name).toBe('mine'),
    )
    expect(readFileSync(path, 'utf8')).not.toBe('mine')
  }
  expect(everythingIn(folder).filter((name) => name.includes('partial'))).toEqual([])
})
