// The Study tab's side of the session, and what it proposes.
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { Units } from '../src/base/units'
import { checkedVariation, sweepChoices } from '../src/case/sweep-choices'
import { variationOf } from '../src/case/sweep-plan'
import { readSweep, resumeSweep, runSweep, sourceOfFile } from '../src/run/sweep'
import { removeIfEmpty } from '../src/session/scratch'
import { CaseFile } from '../src/storage/case-file'
import { EXAMPLE_NAMES } from '../src/storage/examples'
import { TestWindow, valueOf, writeCase } from './session-support'
import { temporaryFolder } from './support'

describe('the values that are offered', () => {
  const specOf = (name) => CaseFile.example(name).parse()
  const choicesOf = (spec) => sweepChoices(spec, spec.mesh.interval ? 1 : 2, new Units(spec.units === 'SI'))

  test.each([
    ['naca0012', 'Angle of attack', 'boundaries.farfield.angle+initial.0.angle'],
    ['nozzle-shock', 'Back pressure at outlet', 'boundaries.outlet.pressure'],
    ['sod', 'Pressure in region 1', 'initial.1.pressure'],
  ])('for %s begin with “%s”', (name, label, key) => {
    expect(choicesOf(specOf(name))[0]).toMatchObject({ label, key })
  })

  test('leave an initial state alone that is not the stream', () => {
    const spec = { ...specOf('naca0012'), initial: [{ mach: 0, pressure: 1, temperature: 1 }] }
    expect(choicesOf(spec)[0].key).toBe('boundaries.farfield.angle')
  })

  test('begin with a definition that stands for the angle', () => {
    const stream = { mach: 0.5, angle: 'alpha', pressure: 1, temperature: 1 }
    const boundaries = { farfield: { type: 'farfield', ...stream } }
    const spec = { ...specOf('naca0012'), definitions: { alpha: 1 }, initial: [stream], boundaries }
    expect(choicesOf(spec)[0]).toMatchObject({ label: 'Angle of attack (alpha)', proposal: '0:8:2' })
  })

  test.each(EXAMPLE_NAMES)('for %s have keys that read back, and the first can be run as it is', (name) => {
    const choices = choicesOf(specOf(name))
    for (const { key, paths } of choices) expect(String(variationOf(key, '0').paths)).toBe(String(paths))
    expect(checkedVariation(specOf(name), choices[0], choices[0].proposal).variation.values.length).toBeGreaterThan(1)
  })
})

describe('a sweep', () => {
  const PRESSURE = 'initial.1.pressure'
  const PATIENCE = { timeout: 60_000, interval: 20 }
  let folder, app
  const at = (...names) => join(folder, ...names)
  const statuses = () => app.sweep.sweep.points.map(({ status }) => status)
  const sweepFolders = () => readdirSync(app.scratch.path).filter((name) => name.startsWith('sweep-'))
  const over = () => vi.waitUntil(() => !app.sweep.running, PATIENCE)
  const start = (values, givenUp) => app.session.startSweep([variationOf(PRESSURE, values)], givenUp)
  const sweep = async (values) => (valueOf(await start(values)), over())

  /** As if its points had taken an hour. */
  async function longSweep() {
    valueOf(await start('3'))
    const now = performance.now
    performance.now = () => now() + 3_600_000
    await over()
  }

  beforeEach(async () => {
    folder = temporaryFolder()
    app = new TestWindow(folder)
    await app.open(
      writeCase(at('a', 'case.json'), 10, { boundaries: { right: { type: 'outflow' }, '*': { type: 'wall' } } }),
    )
  })

  test('of an unsaved case has the table that the command line gives, and keeps its points as it grows', async () => {
    app.edit(['time', 'end'], 0.5)
    await sweep('3')
    const [{ id }, folders] = [app.sweep, sweepFolders()]
    await sweep('2, 3')
    expect([app.sweep.id, sweepFolders(), app.sweep.sweep.points[1].run]).toEqual([id, folders, 'point-0001'])
    valueOf(await app.session.exportSweep(at('table.csv'), {}, {}))
    valueOf(app.session.saveCase(at('a', 'case.json')))
    await runSweep(sourceOfFile(at('a', 'case.json')), [variationOf(PRESSURE, '2, 3')], at('other'))
    expect(readFileSync(at('table.csv'), 'utf8')).toBe(readFileSync(at('other', 'table.csv'), 'utf8'))
  })

  test('shows a point in front of the case’s own run, and says when the case is another', async () => {
    app.step(3600)
    const own = app.status.runId
    await sweep('3')
    valueOf(app.session.showPoint(0))
    expect(app.status).toMatchObject({
      phase: 'finished',
      standing: 'current',
      hiddenRun: { id: own, worthSaving: true },
    })
    valueOf(app.step())
    expect(app.status).toMatchObject({ runId: own, steps: 2, point: undefined })
    const matches = (...edit) => (app.edit(...edit), app.sweep.isCurrent)
    expect([
      matches(['initial', 1, 'pressure'], 7),
      matches(['title'], 'Other'),
      matches(['mesh', 'scale'], 2),
      matches(['mesh', 'scale'], undefined),
      matches(['initial', 0, 'density'], 2),
    ]).toEqual([true, true, false, true, false])
  })

  test('goes on after a crash, also if the journal is lost, and from its saved folder', async () => {
    valueOf(await start('2:7:1'))
    await app.session.stopSweep()
    expect(statuses()).toContain('waiting')
    await (app = new TestWindow(folder)).recover()
    expect(app.sweep).toMatchObject({ running: false, isCurrent: true })
    rmSync(join(app.scratch.path, 'session.json'))
    await (app = new TestWindow(folder)).recover()
    expect(app.sweep).toMatchObject({ worthSaving: true, isCurrent: true })
    expect((await app.session.saveSweep(at('a'))).fault.message).toContain('already there')
    expect(valueOf(await app.session.saveSweep(at('saved')))).toBe(true)
    expect([app.sweep.folder, app.sweep.worthSaving, sweepFolders()]).toEqual(['saved', false, []])
    await resumeSweep(at('saved'))
    await vi.waitUntil(() => statuses().every((status) => status === 'finished'), PATIENCE)

    app = new TestWindow(at('elsewhere'))
    expect((await app.open(at('saved'))).view.chart).toBe('study')
    expect(app.sweep).toMatchObject({ isCurrent: true, sweep: readSweep(at('saved')) })
    expect(app.status.point.index).toBe(0)
  })

  test('that took long is let go only if it is given up', async () => {
    await longSweep()
    const { id } = app.sweep
    expect([valueOf(await start('4')), app.sweep.id]).toEqual(['unsaved', id])
    await app.open({ example: 'sod' })
    expect(app.sweep).toMatchObject({ id, worthSaving: true, isCurrent: false })
    await app.session.end({ edits: true, runs: [] })
    expect(removeIfEmpty(app.scratch.path)).toBe(false)
    await (app = new TestWindow(folder)).recover()
    await app.session.end({ edits: true, runs: [app.sweep.id] })
    expect(removeIfEmpty(app.scratch.path)).toBe(true)
  })

  test('is in a report only with its own case', async () => {
    const report = async () => {
      valueOf(await app.session.export(at('report.html'), { kind: 'report', format: 'html' }, {}))
      const text = readFileSync(at('report.html'), 'utf8')
      return ['The sweep varies', 'Conservation'].map((words) => text.includes(words))
    }
    app.finish()
    app.edit(['initial', 0, 'density'], 2)
    await sweep('3')
    expect(await report()).toEqual([true, false])
    app.finish()
    expect(await report()).toEqual([true, true])
    app.edit(['initial', 0, 'density'], 3)
    expect(await report()).toEqual([false, true])
  })

  test('that is refused leaves the last one', async () => {
    await sweep('3')
    expect((await start('-1, -2')).fault.message).toContain('pressure')
    expect([statuses(), sweepFolders().length]).toEqual([['finished'], 1])
  })
})
