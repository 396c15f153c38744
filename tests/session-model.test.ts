// Whatever the user does, and whenever the app crashes or the disk fails, no run that is worth keeping disappears
// without a question. The model trusts the session for nothing: it reads from the disk what each run has cost.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { StoredRun } from '../src/run/stored-run'
import { removeIfEmpty } from '../src/session/scratch'
import { systemError, withDisk } from './faulty-disk'
import { TestWindow, writeBox, writeCase } from './session-support'
import { isThorough, temporaryFolder } from './support'

vi.mock('node:fs', async (real) => (await import('./faulty-disk')).wrap(await real()))

const PRECIOUS_SECONDS = 60
const COPIES = ['first', 'second']
const textOf = (...path) => (existsSync(join(...path)) ? readFileSync(join(...path), 'utf8') : '')

function secondsIn(run) {
  const records = `${textOf(run, 'frames.jsonl')}${textOf(run, 'checkpoint', 'record.json')}`
  const own = Math.max(0, ...[...records.matchAll(/"seconds":([^,]+).*\n/g)].map(([, seconds]) => Number(seconds)))
  return own + (existsSync(join(run, 'compare')) ? secondsIn(join(run, 'compare', '1')) : 0)
}

class World {
  /** By the name of its folder: what each unsaved run has cost, and what was in each copy of it. */
  runs = new Map()
  /** How many runs the user has given up in this action, when asked. */
  givenUp = 0

  constructor(folder, seen) {
    Object.assign(this, { folder, seen, app: new TestWindow(folder) })
    // The same text, on different meshes of the same name.
    this.cases = [writeCase(this.at('a', 'case.json'), 10), writeCase(this.at('b', 'case.json'), 20)]
  }

  at(...names) {
    return join(this.folder, ...names)
  }

  async open(path) {
    this.app.text = (await this.app.session.open({ path })).value?.text ?? this.app.text
  }

  async restart() {
    this.app = new TestWindow(this.folder)
    if (this.app.scratch.isLeftOver) await this.app.recover()
  }

  isPrecious({ seconds, copies }) {
    const isThere = ({ name, index }) =>
      textOf(this.at(name), 'run.json') && textOf(this.at(name), 'frames.jsonl').startsWith(index)
    return seconds - Math.max(0, ...copies.filter(isThere).map((copy) => copy.seconds)) > PRECIOUS_SECONDS
  }

  check() {
    const manifests = readdirSync(this.at('unsaved'), { recursive: true }).filter((name) =>
      /run-\w+.run\.json$/.test(name),
    )
    const paths = new Map(manifests.map((name) => this.at('unsaved', name, '..')).map((path) => [basename(path), path]))
    for (const [name, path] of paths) {
      const run = this.runs.get(name) ?? { seconds: 0, copies: [] }
      expect(secondsIn(path), 'a run’s work never shrinks').toBeGreaterThanOrEqual(run.seconds)
      run.seconds = secondsIn(path)
      const index = textOf(path, 'frames.jsonl')
      for (const name of COPIES.filter((copy) => textOf(this.at(copy), 'frames.jsonl') === index))
        run.copies.push({ name, index, seconds: secondsIn(this.at(name)) })
      this.runs.set(name, run)
    }
    const gone = [...this.runs].filter(([name]) => !paths.has(name))
    const lost = gone.filter(([, run]) => this.isPrecious(run))
    expect(lost.length, 'long runs that were deleted').toBeLessThanOrEqual(this.givenUp)
    for (const [name] of gone) this.runs.delete(name)
    this.givenUp = 0

    const precious = [...this.runs].filter(([, run]) => this.isPrecious(run)).map(([name]) => paths.get(name))
    for (const path of precious) expect(StoredRun.open(path).folder.latestRestart().damage).toEqual([])
    const inWindow = precious.filter((path) => !path.includes('rescued'))
    expect(this.app.unsaved.length, 'long runs that the window asks about').toBeGreaterThanOrEqual(inWindow.length)
    Object.assign(this.seen, { held: this.seen.held + precious.length, givenUp: this.seen.givenUp + lost.length })
  }
}

const pick = (list, choice) => list[choice % list.length]
const EDITS = [
  [['initial', 1, 'pressure'], 2],
  [['initial', 1, 'pressure'], 3],
  [['initial', 1, 'pressure'], -1],
  [['time', 'end'], 0.3],
  [['compare'], [{ name: 'K1T0' }]],
  [['mesh', 'scale'], 2],
]

/** Each is given the world and a small number, by which it makes its choices. */
const ACTIONS = {
  open: (world, choice) =>
    world.open(pick([...world.cases, ...world.cases, ...COPIES.map((name) => world.at(name))], choice)),
  edit: ({ app }, choice) => app.text && app.edit(...pick(EDITS, choice)),
  step: ({ app }, choice) => app.step(pick([0, 40, 100], choice)),
  run: ({ app }, choice) => app.finish(pick([0, 100, 100], choice)),
  runMany({ app }) {
    for (let pressure = 4; app.text && pressure < 14; pressure++) {
      app.edit(['initial', 1, 'pressure'], pressure)
      app.step()
    }
  },
  reset: ({ app }) => app.session.reset(),
  preview: ({ app }) => app.session.preview(),
  async replaceMesh(world, choice) {
    const { app } = world
    const { value } = await app.session.addMesh(world.at(pick(['a', 'b'], choice), 'box.msh'))
    if (value && app.text) app.edit(['mesh', 'file'], value.file)
  },
  saveCase(world, choice) {
    world.app.text =
      world.app.session.saveCase(world.at(pick(['a', 'b'], choice), 'saved.json')).value?.text ?? world.app.text
  },
  saveRun(world, choice) {
    const { session, status } = world.app
    return session.saveRun(
      world.at(pick(COPIES, choice)),
      pick([undefined, ...status.kept.map(({ id }) => id)], choice >> 1),
    )
  },
  compare: (world, choice) => world.app.session.addRun(world.at(pick(COPIES, choice))),
  closeRun(world, choice) {
    const run = pick(world.app.status.kept, choice)
    world.givenUp = Number(run?.worthSaving === true)
    if (run) world.app.session.closeRun(run.id)
  },
}

/** What happens around the app. */
const EVENTS = {
  remesh: (world, choice) => writeBox(world.at(pick(['a', 'b'], choice), 'box.msh'), pick([10, 20, 36], choice)),
  moveMesh: (world, choice) => rmSync(world.at(pick(['a', 'b'], choice), 'box.msh'), { force: true }),
  crash: (world) => world.restart(),
  async quit(world, choice) {
    const { app } = world
    const runs = pick([[], app.unsaved, app.unsaved.slice(1)], choice)
    world.givenUp = runs.length
    app.session.end({ edits: true, runs })
    removeIfEmpty(app.scratch.path)
    await world.restart()
  },
}

const WRITES = /^(write|rename|rm|mkd|copy|truncate)/

/** Ways in which an action is disturbed, at a given call to the disk. */
const MISHAPS = {
  none: (_world, _moment, act) => act(),
  'passing fault': (_world, moment, act) =>
    withDisk(
      {
        before: () => {
          if (moment-- === 0) throw systemError('EIO')
        },
      },
      act,
    ),
  // From then on nothing that the old session does reaches the disk.
  async crash(world, moment, act) {
    await withDisk(
      {
        before: (name) => {
          if (WRITES.test(name) && moment-- <= 0) throw systemError('EIO')
        },
      },
      act,
    )
    await world.restart()
  },
}

const choice = fc.nat(11)
const action = fc.record({
  action: fc.constantFrom(...Object.keys(ACTIONS), 'run', 'run', 'step', 'open', 'saveRun'),
  choice,
  mishap: fc.constantFrom('none', 'none', 'none', 'none', 'passing fault', 'crash'),
  moment: fc.nat(30),
})
const event = fc.record({ event: fc.constantFrom(...Object.keys(EVENTS)), choice })
const story = fc.array(fc.oneof({ arbitrary: action, weight: 4 }, { arbitrary: event, weight: 1 }), {
  maxLength: 25,
  size: 'max',
})

test('no run that is worth keeping disappears without a question', { timeout: 900_000 }, async () => {
  const [root, seen] = [temporaryFolder(), { held: 0, givenUp: 0 }]
  const bugs = vi.spyOn(console, 'error')
  const property = fc.asyncProperty(fc.constantFrom(100, 40), story, async (firstSeconds, moves) => {
    const world = new World(mkdtempSync(join(root, 'world-')), seen)
    await world.open(world.cases[0])
    world.app.step(firstSeconds)
    for (const { action, event, choice, mishap, moment } of moves) {
      if (event) await EVENTS[event](world, choice)
      else await MISHAPS[mishap](world, moment, () => ACTIONS[action](world, choice))
      world.check()
    }
  })
  await fc.assert(property, { seed: 20_261_220, numRuns: Number(process.env.FUZZ_ROUNDS ?? (isThorough ? 400 : 50)) })
  expect(bugs).not.toHaveBeenCalled()
  // The stories did have something to lose.
  expect([seen.held > 100, seen.givenUp > 0]).toEqual([true, true])
})
