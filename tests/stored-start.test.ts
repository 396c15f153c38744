import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import { cellMeans } from '../src/analysis/solution'
import { validateCase } from '../src/case/parse'
import { prepare } from '../src/run/prepare'
import { StoredRun } from '../src/run/stored-run'
import { meshOf } from '../src/storage/case-file'
import { copyTree } from '../src/storage/files'
import { startOf } from '../src/storage/run-folder/start-file'
import { TestWindow, valueOf, writeCase } from './session-support'
import { commandLine, fixture, gas, initialFrame, square, stateGap, temporaryFolder } from './support'

let folder
beforeEach(() => void (folder = temporaryFolder()))
const at = (...names) => join(folder, ...names)
const frameOf = (name, index) => StoredRun.open(at(name)).frame(index).solution

const RAMP = gas('2 + 0.1*x + 0.2*y', '0.3*y', '0.1*x*x', 1)
const rampError = ({ density, centroid: [x, y = 0] }) => Math.abs(density - (2 + 0.1 * x + 0.2 * y))

/** The cells' means at the start of a case, whose entries that name a run all get this state. */
function started(stored, document) {
  const spec = validateCase({ time: { end: 1 }, ...document })
  const starts = spec.initial.map(({ run }) => run && startOf(initialFrame(stored).solution, 'a test'))
  const { problem, initial } = prepare(spec, meshOf(spec), starts)
  return [...cellMeans({ space: problem.space, gas: problem.gas, state: initial })]
}

describe('a stored state', () => {
  const stored = { mesh: square(200), initial: [RAMP] }
  const wider = {
    rectangle: [
      [0, 0],
      [2, 1],
    ],
    cells: 400,
  }

  test('is carried to another mesh, scheme and gas with its density, velocity and pressure', () => {
    const changes = { mesh: square(700), scheme: { name: 'K1T0' }, gas: { gamma: 1.2 } }
    for (const cell of started(stored, { ...changes, initial: [{ run: 'a' }] })) {
      expect(rampError(cell)).toBeLessThan(1e-9)
      expect([cell.pressure, cell.velocityX]).toEqual([expect.closeTo(1, 9), expect.closeTo(0.3 * cell.centroid[1], 6)])
    }
  })

  test('is one entry among the others: it applies where it has gas, and where its condition holds', () => {
    const initial = [gas(5, 0, 0, 1), { run: 'a', where: 'y < 0.5' }, { where: 'x < 0.2', ...gas(7, 0, 0, 1) }]
    const cells = started(stored, { mesh: wider, initial, scheme: { name: 'K1T0' } })
    const densityAt = (x, y) => cells.toSorted((a, b) => gapTo(a, x, y) - gapTo(b, x, y))[0]
    const gapTo = ({ centroid }, x, y) => Math.hypot(centroid[0] - x, centroid[1] - y)
    expect(rampError(densityAt(0.6, 0.2))).toBeLessThan(1e-9)
    expect([densityAt(1.2, 0.2), densityAt(0.6, 0.8), densityAt(0.05, 0.2)].map(({ density }) => density)).toEqual([
      5, 5, 7,
    ])
  })

  test.each([
    [0.3, 0.05],
    [0.05, 0.3],
  ])('reaches across the slivers between chords of %d and of %d on a curve', (from, to) => {
    const ring = (size) => ({
      geometry: { domain: { disc: [0, 0], radius: 1.5 }, holes: [{ disc: [0, 0], radius: 0.8 }], size },
    })
    const cells = started(
      { mesh: ring(from), initial: [RAMP] },
      { mesh: ring(to), initial: [gas(50, 0, 0, 1), { run: 'a' }] },
    )
    expect(Math.max(...cells.map(rampError))).toBeLessThan(2e-3)
  })

  test('that does not cover the mesh, or has another dimension, is refused', () => {
    expect(() => started(stored, { mesh: wider, initial: [{ run: 'a' }] })).toThrow(
      /no state at \(1\.\d+, .*put a state for the rest/,
    )
    expect(() => started(stored, { mesh: { interval: [0, 1], cells: 5 }, initial: [{ run: 'a' }] })).toThrow(
      /is a 2D run/,
    )
  })

  test.each([
    [{ run: 'a', pressure: 1 }, /pressure cannot be given together with "run"/],
    [{ ...RAMP, frame: 1 }, /frame applies only with "run"/],
    [{ density: 1, mach: 0 }, /pressure is missing/],
    [{ run: 'a', frame: -1 }, /frame must be a whole number/],
  ])('%j is refused', (entry, message) => {
    expect(() => validateCase({ mesh: square(10), initial: [entry], time: { end: 1 } })).toThrow(message)
  })
})

describe('on the command line', () => {
  const BLAST = {
    mesh: square(100),
    initial: [gas(1, 0, 0, 1), { where: 'x < 0.4', ...gas(2, 0, 0, 3) }],
    time: { end: 0.1, frames: 2 },
  }
  function run(document, ...args) {
    writeFileSync(at('case.json'), JSON.stringify(document))
    return commandLine(folder, ['run', 'case.json', ...args])
  }
  const succeeds = ({ status, stderr }) => expect(status, stderr).toBe(0)

  test('a run keeps what it started from, and so can be moved, repeated, extended and reported', () => {
    succeeds(run(BLAST, '--out', 'first'))
    const middle = frameOf('first', 1)
    succeeds(run({ ...BLAST, initial: [{ run: 'first', frame: 1 }] }, '--out', 'second'))
    expect(stateGap(frameOf('second', 0).state, middle.state)).toBe(0)

    rmSync(at('first'), { recursive: true })
    renameSync(at('second'), at('moved'))
    succeeds(commandLine(folder, ['run', join('moved', 'case.json'), '--out', 'again']))
    expect(stateGap(frameOf('again').state, frameOf('moved').state)).toBe(0)
    succeeds(commandLine(folder, ['resume', 'moved', '--end', '0.15']))
    succeeds(commandLine(folder, ['report', 'again', '--out', 'report.html']))
    expect(readFileSync(at('report.html'), 'utf8')).toMatch(/from the run (&quot;|&#34;|")first\S+ at t = 0\.05/)
  })

  test('--start takes a run of format version 1, and a run may replace the one that it starts from', () => {
    copyTree(fixture('version-1'), folder)
    const last = frameOf('run')
    succeeds(commandLine(folder, ['run', 'case.jsonc', '--start', 'run', '--out', 'run', '--force']))
    expect(stateGap(frameOf('run', 0).state, last.state)).toBe(0)
  })

  test('a run that is missing, or lacks the frame, is named with the case’s line', () => {
    succeeds(run(BLAST, '--out', 'first'))
    for (const [entry, message] of [
      [{ run: 'other' }, /line 1: initial\[0\]\.run leads to .*other, which does not exist/],
      [{ run: 'first', frame: 9 }, /line 1: .*there is no frame 9/],
      [{ run: 'case.json' }, /this is not a run/],
    ]) {
      expect(run({ ...BLAST, initial: [entry] }, '--out', 'second')).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      })
    }
    expect(existsSync(at('second'))).toBe(false)
  })
})

describe('in the window', () => {
  let app
  beforeEach(async () => {
    app = new TestWindow(folder)
    await app.open(writeCase(at('case.json'), 10))
    app.finish()
    valueOf(await app.session.saveRun(at('first')))
  })
  async function firstStateOfNextRun() {
    app.finish()
    valueOf(await app.session.saveRun(at('next')))
    return frameOf('next', 0).state
  }

  test('the frame on show outlasts its run and a crash, and is saved beside the case', async () => {
    const run = valueOf(app.session.linkShownFrame())
    expect(app.edit(['initial', 2], { run }).fault).toBeUndefined()
    expect(app.status.standing).toBe('outdated')
    app.session.reset()
    app.session.closeRun(app.status.kept[0].id)

    app = new TestWindow(folder)
    expect((await app.recover()).notes).toEqual([])
    app.text = valueOf(app.session.saveCase(at('saved.json'))).text
    expect(app.text).toContain('"saved-start.npz"')
    await app.open(at('saved.json'))
    expect(stateGap(await firstStateOfNextRun(), frameOf('first').state)).toBe(0)
    expect(app.status.standing).toBe('current')
    await app.open(at('next'))
    expect(app.status.standing).toBe('current')
  })

  test('a saved run must have been chosen, and then any of its frames may be', async () => {
    expect(app.edit(['initial', 2], { run: at('first') }).fault.message).toContain('has not been opened')
    expect(valueOf(await app.session.addStart(at('first')))).toBe(at('first'))
    expect(app.edit(['initial', 2, 'frame'], 0).mesh.origins[2]).toEqual({
      words: 'the run "first" at t = 0',
      hasFrames: true,
    })
    expect(stateGap(await firstStateOfNextRun(), frameOf('first', 0).state)).toBe(0)
    expect(JSON.parse(valueOf(app.session.saveCase(at('saved.json'))).text).initial[2]).toEqual({
      run: 'first',
      frame: 0,
    })
    app.edit(['initial', 2, 'frame'], 1)
    expect(app.status.standing).toBe('outdated')
  })
})
