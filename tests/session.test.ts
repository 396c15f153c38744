import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { cellCount } from '../src/mesh/mesh'
import { StoredRun } from '../src/run/stored-run'
import { LinkedMesh } from '../src/session/linked-mesh'
import { removeIfEmpty } from '../src/session/scratch'
import { Simulation } from '../src/solver/simulation'
import { copyTree } from '../src/storage/files'
import { failing, systemError, withDisk } from './faulty-disk'
import { TestWindow, valueOf, writeBox, writeCase } from './session-support'
import { fixture, temporaryFolder } from './support'

vi.mock('node:fs', async (real) => (await import('./faulty-disk')).wrap(await real()))

const [QUICK, HOUR] = [0, 3600]
const PRESSURE = ['initial', 1, 'pressure']
const NOTHING = { edits: false, runs: [] }

let folder, app
const at = (...names) => join(folder, ...names)
const restart = () => (app = new TestWindow(folder))
const keptSizes = () => app.status.kept.map(({ description }) => Number(/(\d+) cells/.exec(description)[1]))
const runFolders = () => readdirSync(app.scratch.path).filter((name) => name.startsWith('run-'))

beforeEach(async () => {
  folder = temporaryFolder()
  await restart().open(writeCase(at('a', 'case.json'), 10))
})

describe('an earlier run', () => {
  test.each([QUICK, HOUR])('of %d s outlasts the same case text on another mesh of the same name', async (seconds) => {
    app.finish(seconds)
    await app.open(writeCase(at('b', 'case.json'), 20))
    app.finish()
    await app.open({ example: 'sod' })
    expect(keptSizes()).toEqual([20, 10])
  })

  test.each([
    [QUICK, 1],
    [HOUR, 2],
  ])('of %d s leaves %d kept when it is repeated exactly', async (seconds, count) => {
    app.finish(seconds)
    app.finish()
    app.session.reset()
    expect([app.status.kept.length, runFolders().length]).toEqual([count, count])
  })

  test('is worth saving for its time since the last frame, however many runs follow', () => {
    app.step(HOUR)
    for (let pressure = 3; pressure < 14; pressure++) {
      app.edit(PRESSURE, pressure)
      app.finish()
    }
    expect(app.status.kept).toHaveLength(9)
    expect(app.status.kept.at(-1)).toMatchObject({ name: 'Run 1', worthSaving: true })
  })

  test('is worth saving for the time of the schemes that it is compared with', () => {
    app.edit(['compare'], [{ name: 'K1T0' }])
    app.step(40)
    expect(app.status.worthSaving).toBe(true)
  })

  test('is unsaved again when another is saved over its copy', async () => {
    app.finish(HOUR)
    valueOf(await app.session.saveRun(at('saved')))
    expect(app.unsaved).toEqual([])
    app.edit(PRESSURE, 3)
    app.finish()
    valueOf(await app.session.saveRun(at('saved')))
    expect(app.status.kept).toMatchObject([{ name: 'Run 1', worthSaving: true }])
  })

  test('cannot be opened, compared or saved where it would be deleted', async () => {
    app.finish(HOUR)
    app.session.reset()
    const path = join(app.scratch.path, runFolders()[0])
    const { session, status } = app
    for (const { fault } of [
      await session.open({ path }),
      await session.addRun(path),
      await session.saveRun(join(app.scratch.path, 'mine'), status.kept[0].id),
    ])
      expect(fault.message).toContain('own folder for unsaved work')
    expect(StoredRun.open(path).folder.manifest.status).toBe('finished')
  })
})

describe('Preview', () => {
  test('keeps an unfinished run, which is back when the edit is undone and goes on to the same bits', async () => {
    app.step()
    app.step()
    app.edit(PRESSURE, 3)
    app.session.preview()
    expect(app.status).toMatchObject({ phase: 'ready', kept: [{ name: 'Run 1' }] })
    app.edit(PRESSURE, 2)
    expect(app.status).toMatchObject({ phase: 'stopped', steps: 2, standing: 'current', kept: [] })
    const checksums = async (name) => {
      app.finish()
      valueOf(await app.session.saveRun(at(name)))
      return StoredRun.open(at(name)).folder.frames.map(({ sha256 }) => sha256)
    }
    expect(await checksums('resumed')).toEqual(await checksums('unbroken'))
  })

  test('differs from Reset, which lets go of a run that has only just begun', () => {
    app.step()
    app.session.reset()
    expect([app.status.kept, runFolders()]).toEqual([[], []])
    app.step(HOUR)
    app.session.reset()
    expect(app.unsaved).toHaveLength(1)
  })
})

describe('a mesh file with zones', () => {
  const zone = (width) => `NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n${width} 0\n${width} 1\n0 1\n`

  beforeEach(async () => {
    writeFileSync(at('two.su2'), zone(1) + zone(3))
    await app.open({ path: at('two.su2') })
  })

  test('gives the zone that the case chooses, also after a crash', async () => {
    expect(app.edit(['mesh', 'zone'], 3).fault.message).toMatch(/only 2 zones/)
    expect(app.edit(['mesh', 'zone'], 2).mesh).toMatchObject({ size: 3, zoneCount: 2 })
    expect((await restart().recover()).opened.mesh.size).toBe(3)
    expect(app.edit(['mesh', 'zone'], 1).mesh.size).toBe(1)
  })

  test('that has gone is saved as a copy of that zone', async () => {
    app.edit(['mesh', 'zone'], 2)
    rmSync(at('two.su2'))
    valueOf(app.session.saveCase(at('saved.json')))
    expect(valueOf(await app.session.open({ path: at('saved.json') })).mesh.size).toBe(3)
  })
})

test('another solver’s result comes back after a crash, and goes with its case', async () => {
  app.finish()
  valueOf(await app.session.export(at('peer.vtu'), { kind: 'grid', format: 'vtu' }, {}))
  expect(valueOf(await app.session.addReference(at('peer.vtu')))).toEqual({ table: undefined })
  await restart().recover()
  expect(app.status.reference).toEqual({ name: 'peer', fields: ['Density', 'Pressure', 'Velocity x', 'Velocity y'] })
  await app.open({ example: 'sod' })
  expect(app.status.reference).toBeUndefined()
  expect((await app.session.addReference(at('peer.vtu'))).fault.message).toMatch(/only of a 2D run/)
})

describe('a mesh file that is made again', () => {
  test('replaces the old mesh when it is chosen, and keeps its settings', async () => {
    app.edit(['mesh', 'scale'], 2)
    app.finish()
    expect(valueOf(await app.session.addMesh(writeBox(at('a', 'box.msh'), 20)))).toEqual({ file: 'box.msh' })
    expect(app.session.edit(app.text).mesh).toMatchObject({ cells: 20, size: expect.closeTo(4) })
    expect(app.status.standing).toBe('outdated')
  })

  test('leaves a run current if it is the same mesh, under any name and with any line ends', async () => {
    app.finish()
    const same = readFileSync(at('a', 'box.msh'), 'utf8').replaceAll('\n', '\r\n')
    writeFileSync(at('copy.msh'), same)
    valueOf(app.edit(['mesh', 'file'], valueOf(await app.session.addMesh(at('copy.msh'))).file))
    expect(app.status.standing).toBe('current')
  })

  test('is noticed, and can be ignored or reloaded', async () => {
    const change = async (cells) => {
      writeBox(at('a', 'box.msh'), cells)
      await vi.waitUntil(() => app.status.changedMesh === 'box.msh', { timeout: 20_000 })
    }
    await change(20)
    app.session.keepMesh()
    expect([app.status.changedMesh, app.session.edit(app.text).mesh.cells]).toEqual([undefined, 10])
    await change(36)
    valueOf(await app.session.reloadMesh())
    expect([app.status.changedMesh, app.session.edit(app.text).mesh.cells]).toEqual([undefined, 36])
  })

  test('counts as changed only once it is written, and holds another mesh', async () => {
    const linked = LinkedMesh.read(at('a', 'box.msh'))
    const after = async (change) => {
      // File times have a coarse grain.
      await setTimeout(20)
      change()
      return [await linked.look(), await linked.look(), linked.hasChanged]
    }
    expect(await after(() => writeBox(linked.path, 10))).toEqual([false, true, false])
    expect(await after(() => rmSync(linked.path))).toEqual([false, true, false])
    expect(await after(() => writeBox(linked.path, 20))).toEqual([false, true, true])
    expect(await after(() => writeBox(linked.path, 10))).toEqual([false, true, false])
  })

  test('is watched in all of its files, if it has several', async () => {
    copyTree(fixture('triangle'), at('triangle'))
    const linked = LinkedMesh.read(at('triangle', 'plate.1.ele'))
    expect(Object.keys(linked.stamps)).toContain(at('triangle', 'plate.1.node'))
  })

  test('and cannot be read leaves the old mesh in use', async () => {
    writeFileSync(at('a', 'box.msh'), '$MeshFormat\n2.2 0 8\n')
    expect((await app.session.reloadMesh()).fault.message).toContain('box.msh')
    expect(app.session.edit(app.text)).toMatchObject({ fault: undefined, mesh: { cells: 10 } })
  })
})

describe('after a crash', () => {
  beforeEach(() => {
    app.finish(HOUR)
    app.edit(PRESSURE, 3)
    app.step(HOUR)
    app.edit(['title'], 'Not saved')
  })

  test('the edits and the runs come back, though the mesh file has moved', async () => {
    renameSync(at('a', 'box.msh'), at('moved.msh'))
    const { opened, notes } = await restart().recover()
    expect([opened.spec.title, opened.mesh.cells, app.unsaved.length]).toEqual(['Not saved', 10, 2])
    expect(notes).toEqual([expect.stringContaining('box.msh is no longer there')])
    app.finish()
    expect(app.status).toMatchObject({ phase: 'finished', kept: [{ name: 'Run 1' }] })
    // A case that is saved now must open again.
    valueOf(app.session.saveCase(at('a', 'case.json')))
    expect((await app.open(at('a', 'case.json'))).mesh.cells).toBe(10)
  })

  test('the case has the mesh that it had, and is offered one that was made meanwhile', async () => {
    writeBox(at('a', 'box.msh'), 20)
    expect((await restart().recover()).opened.mesh.cells).toBe(10)
    expect(app.status.standing).toBe('current')
    await vi.waitUntil(() => app.status.changedMesh, { timeout: 20_000 })
  })

  test.each([
    ['is gone', (path) => rmSync(path)],
    ['is damaged', (path) => writeFileSync(path, '{"docu')],
  ])('the runs come back, though the journal %s', async (_, spoil) => {
    spoil(join(app.scratch.path, 'session.json'))
    expect((await restart().recover()).opened.mesh.cells).toBe(10)
    expect(app.unsaved).toHaveLength(2)
  })

  test('of release 1, whose journal has no copy of the mesh, a run stands in for the case', async () => {
    const path = join(app.scratch.path, 'session.json')
    const added = ['checksum', 'stamps', 'copies', 'isPreparing', 'failedRestores']
    writeFileSync(
      path,
      JSON.stringify(JSON.parse(readFileSync(path, 'utf8'), (key, value) => (added.includes(key) ? undefined : value))),
    )
    rmSync(at('a', 'box.msh'))
    const { opened, notes } = await restart().recover()
    expect([opened.name, app.status.standing, app.unsaved.length]).toEqual(['Run 2', 'current', 2])
    expect(readFileSync(/Your edits are in (.*)\.$/.exec(notes[0])[1], 'utf8')).toContain('Not saved')
  })

  test('a run that does not open is moved to safety, and the others come back', async () => {
    await withDisk(failing(['readFileSync'], /nodes\.npz/, 'EIO', 1), async () => {
      const [note] = (await restart().recover()).notes
      expect(StoredRun.open(/Its files are in (.*)\.$/.exec(note)[1]).folder.reached.steps).toBe(1)
    })
    expect(app.unsaved).toHaveLength(1)
  })

  test('nothing is lost by quitting, or by opening something, before the recovery', async () => {
    restart().session.end(NOTHING)
    expect(removeIfEmpty(app.scratch.path)).toBe(false)
    await restart().open({ example: 'sod' })
    expect(app.unsaved).toHaveLength(2)
  })

  test('restoring is given up if it keeps crashing, and the work is put where the user can find it', async () => {
    const path = join(app.scratch.path, 'session.json')
    for (let crashes = 0; crashes < 2; crashes++) {
      // The journal as it is while the runs are read.
      let midway
      await withDisk(
        { after: (name, bytes, file) => void (/mesh\.npz$/.test(file) && (midway ??= readFileSync(path))) },
        () => restart().recover(),
      )
      writeFileSync(path, midway)
    }
    const { opened, notes } = await restart().recover()
    const rescued = /Your unsaved runs are in (.*); open/.exec(notes[0])[1]
    expect([opened, readdirSync(rescued).map((name) => name.split('-')[0])]).toEqual([
      undefined,
      ['case', 'run', 'run'],
    ])
  })

  test('an edit that brought the solver down is refused once, and not prepared again and again', async () => {
    const path = join(app.scratch.path, 'session.json')
    let midway
    await withDisk({ after: (name) => void (name === 'renameSync' && (midway ??= readFileSync(path))) }, () =>
      app.edit(['mesh', 'refine'], 1),
    )
    writeFileSync(path, midway)
    await restart().recover()
    expect(app.session.edit(app.text).fault.message).toContain('try fewer cells')
    expect(app.session.edit(app.text).mesh.cells).toBe(40)
  })
})

describe('at the end', () => {
  test('what was given up, or is not worth a question, is deleted', () => {
    app.finish()
    app.edit(PRESSURE, 3)
    app.finish(HOUR)
    app.session.end({ edits: true, runs: app.unsaved })
    expect([removeIfEmpty(app.scratch.path), existsSync(app.scratch.path)]).toEqual([true, false])
  })

  test('what nobody was asked about is there at the next start', async () => {
    app.edit(PRESSURE, 3)
    app.step(HOUR)
    app.session.end(NOTHING)
    const { opened } = await restart().recover()
    expect([app.scratch.isLeftOver, opened.spec.initial[1].pressure, app.unsaved.length]).toEqual([true, 3, 1])
  })
})

describe('the case', () => {
  test('has one text, name and path, which saving moves together', () => {
    expect(app.edit(PRESSURE, 3).isSaved).toBe(false)
    const { text } = valueOf(app.session.saveCase(at('other.json')))
    expect(app.session.caseFile()).toEqual({ name: 'other', path: at('other.json') })
    expect(JSON.parse(readFileSync(at('other.json'), 'utf8')).mesh.file).toBe('a/box.msh')
    expect(app.session.edit(text)).toMatchObject({ isSaved: true, fault: undefined })
  })

  test('of an example is saved with a copy of its mesh, also after that is reloaded', async () => {
    await app.open({ example: 'wedge' })
    valueOf(await app.session.reloadMesh())
    expect(valueOf(app.session.saveCase(at('mine.json'))).text).toContain('"file": "mine.msh"')
  })

  test('of a run is saved with that run’s mesh, though the run’s folder now holds another', async () => {
    app.finish()
    valueOf(await app.session.saveRun(at('saved')))
    await app.open(at('saved'))
    const other = new TestWindow(at('elsewhere'))
    await other.open(writeCase(at('b', 'case.json'), 20))
    other.finish()
    valueOf(await other.session.saveRun(at('saved')))
    expect(cellCount(StoredRun.open(at('saved')).folder.mesh)).toBe(20)
    valueOf(app.session.saveCase(at('mine.json')))
    expect((await app.open(at('mine.json'))).mesh.cells).toBe(10)
  })
})

describe('a bug', () => {
  test('is not passed off as the user’s mistake, keeps its stack, and does not fail the run', () => {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
    vi.spyOn(Simulation.prototype, 'step').mockImplementationOnce(function buggyStep() {
      return undefined.cells
    })
    app.step()
    expect(app.status).toMatchObject({ phase: 'stopped', failure: { isBug: true } })
    expect(app.status.failure.message).toMatch(/^Staggerflow has a bug/)
    expect(printed.mock.calls).toEqual([[expect.stringMatching(/^TypeError[^]*buggyStep/)]])
    app.finish()
    expect(app.status.phase).toBe('finished')
  })

  test('is told from bad input, from a full disk and from a lack of memory', async () => {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
    const opening = async (error) => {
      const before = (name) => {
        if (name === 'readFileSync') throw error
      }
      return (await withDisk({ before }, () => app.session.open({ path: at('a', 'case.json') }))).fault
    }
    expect(app.edit(PRESSURE, -1).fault).toEqual({ message: expect.any(String), path: PRESSURE })
    expect(await opening(systemError('ENOSPC'))).toEqual({ message: expect.stringContaining('disk is full') })
    expect(await opening(new RangeError('Array buffer allocation failed'))).toEqual({
      message: expect.stringContaining('not enough memory'),
    })
    expect(printed).not.toHaveBeenCalled()
    expect(await opening(systemError('ERR_INVALID_ARG_TYPE'))).toMatchObject({ isBug: true })
  })
})
