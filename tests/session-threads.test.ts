// Long work is done on other threads: the session goes on answering and solving, and a cancel changes nothing.
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { InputError, RunError } from '../src/base/errors'
import { writeExport } from '../src/export'
import { exportSourceOf } from '../src/export/source'
import { StoredRun } from '../src/run/stored-run'
import { runJob } from '../src/session/threads'
import { TestWindow, valueOf, writeBox, writeCase } from './session-support'
import { temporaryFolder } from './support'

const CELLS = { kind: 'table', format: 'csv', table: 'cells' }
const SERIES = { kind: 'grid', format: 'pvd' }
const PATIENCE = { timeout: 60_000, interval: 1 }

let folder, app
const at = (...names) => join(folder, ...names)
const doing = (words) => vi.waitUntil(() => words.test(app.activity?.words ?? ''), PATIENCE)

beforeEach(async () => {
  folder = temporaryFolder()
  mkdirSync(at('out'))
  app = new TestWindow(folder)
  await app.open(writeCase(at('a', 'case.json'), 10))
})

describe('opening a large mesh', () => {
  beforeEach(() => void writeBox(at('large.msh'), 20_000))

  test('can be cancelled, which leaves the case and its run', async () => {
    app.finish()
    app.onActivity = ({ words, canCancel }) =>
      /^Reading large/.test(words) && canCancel && setImmediate(app.session.cancel)
    expect(await app.session.open({ path: at('large.msh') })).toEqual({ value: undefined })
    expect([app.session.caseFile().name, app.status.phase, app.activity]).toEqual(['case', 'finished', undefined])
    app.onActivity = undefined
    expect((await app.open(at('large.msh'))).mesh.cells).toBeGreaterThan(19_000)
  })

  test('gives way to an edit, about which the user was not asked', async () => {
    app.onActivity = ({ words }) => /^Reading large/.test(words) && setImmediate(() => app.edit(['title'], 'Mine'))
    expect(await app.session.open({ path: at('large.msh') })).toEqual({ value: undefined })
    expect((await new TestWindow(folder).recover()).opened.spec.title).toBe('Mine')
  })

  test('that is damaged names the file', async () => {
    writeFileSync(at('large.msh'), readFileSync(at('large.msh')).subarray(0, 200_000))
    expect((await app.session.open({ path: at('large.msh') })).fault).toEqual({
      message: expect.stringContaining(`${at('large.msh')}: `),
    })
  })
})

describe('an edit that needs a large mesh', () => {
  test('is overtaken by a newer one, and both get that one’s answer', async () => {
    const edits = [app.edit(['mesh', 'refine'], 8), app.edit(['mesh', 'refine'], 6), app.edit(['title'], 'Fine')]
    expect(app.activity).toEqual({ words: 'Refining the mesh…', canCancel: true })
    expect((await Promise.all(edits)).map(({ mesh }) => mesh.cells)).toEqual([40_960, 40_960, 40_960])
    expect(app.activity).toBeUndefined()
  })

  test('can be cancelled, which keeps the text and the last good case', async () => {
    const edit = app.edit(['mesh', 'refine'], 6)
    app.session.cancel()
    expect(await edit).toMatchObject({ isSaved: false, fault: { message: expect.stringContaining('cancelled') } })
    expect(app.status.isUnmeshed).toBe(true)
    valueOf(await app.session.export(at('cells.csv'), CELLS, {}))
    expect(readFileSync(at('cells.csv'), 'utf8').trim().split('\n')).toHaveLength(11)
    expect((await new TestWindow(folder).recover()).opened.text).toBe(app.text)
    expect((await app.session.edit(app.text)).mesh.cells).toBe(40_960)
    expect(app.status.isUnmeshed).toBe(false)
  })

  test('has its fault at its key, and in a file at its line', async () => {
    app.edit(['mesh', 'names'], { nowhere: 'inlet' })
    expect((await app.edit(['mesh', 'refine'], 6)).fault.path).toEqual(['mesh', 'names', 'nowhere'])
    writeFileSync(at('a', 'bad.json'), app.text)
    expect((await app.session.open({ path: at('a', 'bad.json') })).fault.message).toMatch(/bad\.json: line \d+: /)
  })
})

test('an error on a thread keeps its kind and its stack', async () => {
  await expect(runJob('readMesh', [at('none.msh'), 1])).rejects.toBeInstanceOf(InputError)
  const bug = await runJob('withSettings', [undefined, { mesh: {} }]).catch((error) => error)
  expect([bug instanceof InputError, bug instanceof RunError]).toEqual([false, false])
  expect(bug.stack).toMatch(/^TypeError[^]*withSettings/)
})

describe('an export', () => {
  test('does not pause the solver', async () => {
    app.edit(['time'], { end: 1e6, frames: 1 })
    valueOf(app.session.start())
    await vi.waitUntil(() => app.status.steps > 0, PATIENCE)
    const steps = []
    const count = () => (app.session.refresh(), steps.push(app.status.steps))
    app.onActivity = () => setImmediate(count)
    valueOf(await app.session.export(at('report.html'), { kind: 'report', format: 'html' }, {}))
    count()
    app.session.pause()
    expect(steps.at(-1)).toBeGreaterThan(steps[0] + 10)
  })

  test('has the state on show, which need not be in any frame', async () => {
    app.step()
    valueOf(await app.session.export(at('live.csv'), CELLS, {}))
    valueOf(await app.session.export(at('first.csv'), { ...CELLS, frame: 0 }, {}))
    valueOf(await app.session.saveRun(at('saved')))
    const source = exportSourceOf(StoredRun.open(at('saved')))
    for (const [frame, name] of ['first.csv', 'live.csv'].entries()) {
      await writeExport(at('stored.csv'), { ...CELLS, frame }, source, {})
      expect(readFileSync(at(name), 'utf8')).toBe(readFileSync(at('stored.csv'), 'utf8'))
    }
  })

  test('has the compared runs and the reference', async () => {
    app.finish()
    valueOf(await app.session.export(at('peer.vtu'), { kind: 'grid', format: 'vtu' }, {}))
    valueOf(await app.session.addReference(at('peer.vtu')))
    app.edit(['scheme'], { name: 'K1T0' })
    app.finish()
    app.session.compare(app.status.kept[0].id, true)
    const view = { lines: [{ from: [0, 0.5], to: [1, 0.5] }] }
    valueOf(await app.session.export(at('lines.svg'), { kind: 'figure', format: 'svg', figure: 'lines' }, view))
    for (const label of ['K1T0', 'K2T1', 'peer']) expect(readFileSync(at('lines.svg'), 'utf8')).toContain(label)
  })

  test('that is cancelled leaves no file, and an older export as it was', async () => {
    app.edit(['time', 'frames'], 200)
    app.finish()
    writeFileSync(at('out', 'flow.pvd'), 'older')
    app.onActivity = ({ done }) => done > 0 && app.session.cancel()
    expect(await app.session.export(at('out', 'flow.pvd'), SERIES, {})).toEqual({ value: false })
    expect([readdirSync(at('out')), readFileSync(at('out', 'flow.pvd'), 'utf8')]).toEqual([['flow.pvd'], 'older'])
  })

  test('is finished although its run is let go meanwhile', async () => {
    app.step()
    const exported = app.session.export(at('out', 'flow.pvd'), SERIES, {})
    await doing(/^Writing/).then(() => new Promise(setImmediate))
    app.session.reset()
    expect(valueOf(await exported)).toBe(true)
    expect(readdirSync(at('out'), { recursive: true }).sort()).toEqual([
      'flow-frames',
      join('flow-frames', '00000.vtu'),
      'flow.pvd',
    ])
    expect(readdirSync(app.scratch.path).filter((name) => name.startsWith('run-'))).toEqual([])
  })

  test.skipIf(process.platform === 'win32')('goes through a link, and keeps the file’s permissions', async () => {
    writeFileSync(at('real.csv'), '')
    chmodSync(at('real.csv'), 0o600)
    symlinkSync(at('real.csv'), at('out', 'link.csv'))
    valueOf(await app.session.export(at('out', 'link.csv'), CELLS, {}))
    expect([statSync(at('real.csv')).size > 0, statSync(at('real.csv')).mode & 0o777]).toEqual([true, 0o600])
  })

  test('that is refused names the user’s file', async () => {
    expect((await app.session.saveMesh(at('out', 'mesh.txt'))).fault.message).toContain(at('out', 'mesh.txt'))
    expect(readdirSync(at('out'))).toEqual([])
  })
})
