import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import { errorNorms } from '../src/analysis/errors'
import { FIELDS } from '../src/analysis/fields'
import { probe } from '../src/analysis/probes'
import { Run } from '../src/run'
import { solveToEnd } from '../src/run/solve'
import { StoredRun } from '../src/run/stored-run'
import { summarize } from '../src/run/summary'
import { CaseFile } from '../src/storage/case-file'
import {
  adapted,
  distance,
  everywhere,
  radialSod,
  sedovBlast,
  steadyCylinder,
  steadyWedge,
  vortex,
} from '../verification/adapted-flows'
import { gridMesh } from '../verification/grids'
import { runTrial } from '../verification/trials'
import {
  commandLine,
  example,
  expectWithin,
  gas,
  idsOf,
  isThorough,
  largestGap,
  setUp,
  square,
  stateGap,
  temporaryFolder,
} from './support'

let folder
beforeEach(() => void (folder = temporaryFolder()))

const BLAST = { ...example('radial-sod'), mesh: square(200), adapt: { levels: 2 }, time: { end: 0.1, frames: 4 } }
const TUBE = {
  rectangle: [
    [0, 0],
    [1, 0.1],
  ],
  cells: 90,
}

function run(document, threads = 1) {
  const started = Run.start(setUp(document), temporaryFolder(), { threads })
  started.advance(Infinity)
  return started
}

const bothWays = (trial, levels) => [adapted, everywhere].map((refined) => runTrial(refined(trial, levels), 2))
const valueAt = (solution, field, point) => probe({ solution, time: 0, comparisons: [] }, [field], [point])[0][0]

describe('an adapted mesh is as good as the mesh refined everywhere, for less work', () => {
  const FLOWS = [
    ['radial-sod', () => radialSod('0.08'), 3, 1.281e-3, 6],
    ['vortex', () => vortex('0.04'), 2, 4.6e-5, 1.8],
    ['a steady wedge', steadyWedge, 3, 4.84e-3, 2.5],
  ]
  test.skipIf(!isThorough).each(FLOWS)('%s', (_, flowOf, levels, known, saving) => {
    const { trial, measure } = flowOf()
    const [own, uniform] = bothWays(trial, levels)
    const error = measure(own)
    expect(error).toBeLessThan(1.1 * measure(uniform))
    expect(error).toBeLessThan(1.15 * known)
    expect(own.work.cellSteps).toBeLessThan(uniform.work.cellSteps / saving)
    expect(idsOf(own)).toEqual([])
  })

  test('a steady bow shock, on a wall of twelve edges', () => {
    const { trial, measure } = steadyCylinder()
    const own = runTrial(adapted(trial, 3), 2)
    expectWithin(measure(own), 46.815, 0.015)
    expect([own.isSettled, Math.max(...own.solution.space.mesh.refinement.levels)]).toEqual([true, 3])
  })

  test.skipIf(!isThorough)('Sedov’s blast is far nearer to it than one level fewer is', () => {
    const [own, uniform] = bothWays(sedovBlast(), 2)
    const coarser = runTrial(everywhere(sedovBlast(), 1), 2)
    expect(distance(own, uniform, 0.006)).toBeLessThan(distance(coarser, uniform, 0.006) / 20)
  })

  const PERIODIC = { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } }
  const OTHERS = {
    'a contact that crosses periodic seams': {
      mesh: square(150),
      definitions: { X: 'sin(pi*(x - 0.8 - t))', Y: 'sin(pi*(y - 0.7 - t))', rho: 'X^2 + Y^2 < 0.2 ? 2 : 1' },
      initial: [gas('rho', 1, 1, 1)],
      exact: gas('rho', 1, 1, 1),
      boundaries: PERIODIC,
      time: { end: 0.35 },
    },
    'a shock that a boundary sends in late': {
      mesh: TUBE,
      definitions: { behind: 'x < 2*(t - 0.3)' },
      initial: [gas(1.4, 0, 0, 1)],
      exact: gas('behind ? 56/15 : 1.4', 'behind ? 1.25 : 0', 0, 'behind ? 4.5 : 1'),
      boundaries: {
        left: { type: 'inflow', ...gas('t > 0.3 ? 56/15 : 1.4', 't > 0.3 ? 1.25 : 0', 0, 't > 0.3 ? 4.5 : 1') },
        '*': { type: 'wall' },
      },
      time: { end: 0.5 },
    },
    'a gas that only its name tells from the other, about an axis': {
      mesh: TUBE,
      coordinates: 'axisymmetric',
      gases: { air: {}, dye: {} },
      initial: [gas(1, 1, 0, 1), { where: 'x < 0.3', gas: 'dye', ...gas(1, 1, 0, 1) }],
      boundaries: {
        left: { type: 'inflow', gas: 'dye', ...gas(1, 1, 0, 1) },
        right: { type: 'outflow' },
        top: { type: 'wall' },
      },
      time: { end: 0.3 },
    },
  }
  function dyeError({ cells }) {
    const gaps = cells.map(({ mixture, centroid, size }) => size * Math.abs(mixture.fractions[1] - (centroid[0] < 0.6)))
    return gaps.reduce((sum, gap) => sum + gap)
  }
  test.each(Object.entries(OTHERS))('%s', (_, spec) => {
    const errorOf = (tried) =>
      spec.gases ? dyeError(tried) : errorNorms(tried.solution, tried.prepared.exact.flow, spec.time.end).density.l1
    const [own, uniform] = bothWays({ spec }, 2)
    expect(errorOf(own)).toBeLessThan(1.1 * errorOf(uniform))
    expect(own.work.cellSteps).toBeLessThan(0.7 * uniform.work.cellSteps)
  })

  test('a sound pulse is followed alike, however faint it is', () => {
    const [loud, faint] = [1e-3, 1e-5].map((amplitude) => {
      const wave = gas('1 + f', 'f', 0, '1/1.4 + f')
      const definitions = { f: `${amplitude} * exp(-((x - 0.25 - t) / 0.05)^2)` }
      const spec = { mesh: TUBE, definitions, initial: [wave], exact: wave, time: { end: 0.2 } }
      return runTrial(adapted({ spec }, 2))
    })
    expectWithin(faint.work.cellSteps, loud.work.cellSteps, 0.2)
    expect(errorNorms(faint.solution, faint.prepared.exact.flow, 0.2).density.l1).toBeLessThan(1e-3 * 1e-5)
  })

  test('a hot spot that lies between the points at which a coarse cell is sampled is found', () => {
    const spec = {
      mesh: square(30),
      initial: [gas(1, 0, 0, 1), { where: 'hypot(x - 0.43, y - 0.56) < 0.012', ...gas(1, 0, 0, 101) }],
    }
    const excess = (document) =>
      run({ ...spec, ...document, time: { end: 1e-6, frames: 1 } }).folder.frames[0].totals[3] - 2.5
    expect(excess({})).toBeCloseTo(0, 12)
    expectWithin(excess({ adapt: { levels: 5 } }), 250 * Math.PI * 0.012 ** 2, 0.02)
  })
})

describe('an adaptive run', () => {
  test('has the same bits on any number of threads, while its memory and threads pass from mesh to mesh', () => {
    const document = { ...BLAST, mesh: square(600), adapt: { levels: 3 }, time: { end: 0.04, frames: 2 } }
    const [one, ...others] = [1, 2, 5].map((threads) => run(document, threads))
    expect(summarize(one).regrids.count).toBeGreaterThan(2)
    for (const { folder: other } of others) expect(other.frames.at(-1).sha256).toBe(one.folder.frames.at(-1).sha256)
  })

  test('works on the reference engine too', () => {
    const document = { ...BLAST, mesh: square(60), time: { end: 0.08, frames: 1 } }
    const [kernel, reference] = [{}, { flux: 'exact' }].map((scheme) => run({ ...document, scheme }))
    const summary = summarize(reference)
    expect([summary.engine, summary.regrids.count > 0]).toEqual(['reference', true])
    expect(Math.max(...Object.values(summary.conservation))).toBeLessThan(1e-13)
    expectWithin(summary.minDensity, summarize(kernel).minDensity, 0.02)
  })

  test('leaves a uniform stream on the user’s mesh, with the bits of a plain run', () => {
    const stream = gas(1.4, 2, 0.5, 1)
    const document = { mesh: square(100), initial: [stream], boundaries: { '*': { type: 'farfield', ...stream } } }
    const [plain, own] = [{}, { adapt: { levels: 3 } }].map((more) => solveToEnd(setUp({ ...document, ...more }), 1))
    expect(own.work).toEqual(plain.work)
    expect(stateGap(own.solution.state, plain.solution.state)).toBe(0)
  })

  test('books what a curved wall’s new points add, so that its totals hold', () => {
    const mesh = { geometry: { domain: { disc: [0, 0], radius: 1 }, size: 0.3 } }
    const done = run({ ...BLAST, mesh, time: { end: 0.8, frames: 1 } })
    const [first, last] = done.folder.frames
    expect(Math.abs(last.totals[0] / first.totals[0] - 1)).toBeGreaterThan(1e-3)
    expect(Math.max(...Object.values(summarize(done).conservation))).toBeLessThan(1e-13)
  })

  test('refines less at its limit of cells, says so, and goes on', () => {
    const free = summarize(run(BLAST))
    const maxCells = Math.round(0.7 * free.mostCells)
    const limited = run({ ...BLAST, adapt: { levels: 2, maxCells } })
    const { mostCells, time, checks, conservation } = summarize(limited)
    expect([idsOf(free), time, mostCells <= maxCells, mostCells > 0.7 * maxCells]).toEqual([[], 0.1, true, true])
    expect(checks).toEqual([{ id: 'max-cells', text: expect.stringContaining(`more than ${maxCells} cells`) }])
    expect(conservation.energy).toBeLessThan(1e-13)
    expect(idsOf(StoredRun.open(limited.folder.path).results())).toEqual(['max-cells'])
    expect(summarize(run({ ...BLAST, adapt: { levels: 2, maxCells: 1 } })).mostCells).toBe(
      setUp(BLAST).problem.cellCount,
    )
  })

  test('gives a scheme that cannot follow the flow the mesh refined everywhere', () => {
    const [own, uniform] = bothWays({ spec: { ...BLAST, adapt: undefined, scheme: { name: 'K1T0' } } }, 2)
    expect(own.work).toEqual(uniform.work)
    expect(own.prepared.adaptation.notes).toEqual([expect.stringContaining('refined everywhere')])
    const [one, other] = [own, uniform].map(({ solution }) => solution.state.density.toSorted())
    expect(largestGap(one, other)).toBeLessThan(1e-6)
  })

  test('has its results read back, though a seam’s edges match only as far as a file’s rounding', () => {
    const mesh = gridMesh(4, 4, (s, t) => [s, t + (s === 1 && t === 0.5 ? 1.5e-5 : 0)])
    const boundaries = { left: { type: 'periodic', with: 'right' }, '*': { type: 'wall' } }
    const initial = [gas(1, 0, 0, 1), { where: 'y < 0.5', ...gas(2, 0, 0, 2) }]
    const prepared = setUp({ initial, boundaries, adapt: { levels: 3 }, time: { end: 0.02, frames: 1 } }, mesh)
    const live = Run.start(prepared, temporaryFolder())
    live.advance(Infinity)
    expect(StoredRun.open(live.folder.path).results().forces).toEqual(summarize(live).forces)
  })

  test('is refused in 1D', () => {
    expect(() => setUp({ ...example('sod'), adapt: { levels: 2 } })).toThrow(/adapt needs a mesh of triangles/)
  })

  test('stores each frame on its own mesh, whose finest cells follow the shock', () => {
    const live = run(BLAST)
    const stored = StoredRun.open(live.folder.path)
    expect(stored.folder.manifest.version).toBe(2)
    expect(stored.frame().solution.space).toEqual(live.solution().space)
    expect(stateGap(stored.frame().solution.state, live.solution().state)).toBe(0)
    const levelsAt = (frame) =>
      [0.25, 0.42, 0.9].map((r) => valueAt(stored.frame(frame).solution, FIELDS.level, [0.8 * r, 0.6 * r]))
    expect([levelsAt(0)[0], levelsAt(0)[1] < 2, levelsAt(4)[1], levelsAt(4)[2]]).toEqual([2, true, 2, 0])
    const densities = stored.trace({}, [[0.32, 0.24]]).rows.map(([value]) => value)
    expect([densities[0], densities[4] > 0.2]).toEqual([0.125, true])
    expect(run({ ...BLAST, adapt: { levels: 0 } }).folder.manifest.version).toBe(1)
  })
})

describe('on the command line', () => {
  function succeed(...args) {
    const { status, stdout, stderr } = commandLine(folder, args)
    expect(status, stderr).toBe(0)
    return stdout
  }
  const read = (name) => readFileSync(join(folder, name), 'utf8')

  test.skipIf(!isThorough)('an adaptive run is exported, compared, reported, studied and started from', () => {
    writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...BLAST, adapt: undefined }))
    const plain = JSON.parse(succeed('run', 'case.json', '--out', 'plain', '--json'))
    const { cells, mostCells, cellSteps, steps } = JSON.parse(
      succeed('run', 'case.json', '--adapt', '2', '--out', 'run', '--json'),
    )
    expect([plain.mostCells, plain.cellSteps]).toEqual([plain.cells, plain.cells * plain.steps])
    expect([mostCells >= cells, cellSteps > steps * plain.cells, cellSteps < steps * mostCells]).toEqual([
      true,
      true,
      true,
    ])

    succeed('export', 'run', '--format', 'csv', '--field', 'level', '--out', 'cells.csv')
    const rows = read('cells.csv')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','))
    expect([rows.length, new Set(rows.map((row) => row.at(-1)))]).toEqual([cells, new Set(['0', '1', '2'])])
    succeed('export', 'run', '--format', 'vtu', '--out', 'last.vtu')
    expect(read('last.vtu')).toMatch(new RegExp(`NumberOfCells="${cells}"[^]*Name="level"`))
    succeed(
      'export',
      'run',
      '--format',
      'svg',
      '--compare',
      'plain',
      '--comparison',
      'difference',
      '--layers',
      'colours,contours,mesh',
      '--out',
      'gap.svg',
    )
    expect(read('gap.svg')).toContain('data-layer="contours"')
    succeed('report', 'run', '--out', 'report.html')
    expect(read('report.html')).toContain('Up to 2 levels, where the flow needs it')

    const next = JSON.parse(
      succeed(
        'run',
        'case.json',
        '--start',
        'run',
        '--adapt',
        '2',
        '--set',
        'time.end=1e-6',
        '--out',
        'next',
        '--json',
      ),
    )
    expectWithin(next.cells, cells, 0.3)
    const study = JSON.parse(succeed('converge', 'case.json', '--adapt', '1', '--refine', '0,1', '--json'))
    expect(study.levels.map((level) => level.cells)).toEqual([plain.cells, 4 * plain.cells])
  })

  test('an example keeps its refinement on its own mesh alone', () => {
    const adaptOf = (...paths) =>
      CaseFile.example(
        'sedov',
        paths.map((path) => ({ path: path.split('.'), value: 2, source: 'test' })),
      ).parse().adapt
    expect([adaptOf(), adaptOf('mesh.refine')]).toEqual([example('sedov').adapt, example('sedov').adapt])
    expect([adaptOf('mesh.cells'), adaptOf('mesh.cells', 'adapt.levels')]).toEqual([undefined, { levels: 2 }])
  })
})
