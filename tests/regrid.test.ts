import { describe, expect, test } from 'vitest'
import { contentsOf, drift } from '../src/analysis/conservation'
import { refinedOntoCurves } from '../src/mesh/bending'
import { cellCentroid, cellCount, sideMiddle, totalSize, vertexCount } from '../src/mesh/mesh'
import { boundarySides, SideIndex } from '../src/mesh/topology'
import { DiscSplitter } from '../src/mesh/tree/discs'
import { SplitTree } from '../src/mesh/tree/split-tree'
import { createEngine, createTransfer } from '../src/run/engines'
import { meshedCase } from '../src/run/prepare'
import { gridOf } from '../src/solver/adapt/grid'
import { copyState, pressureCoefficients } from '../src/solver/elements/space'
import { initialState } from '../src/solver/initial'
import { Simulation } from '../src/solver/simulation'
import { cylinder } from '../verification/flows'
import { gridMesh } from '../verification/grids'
import { fixture, gas, largestGap, random, setUp, square, stateGap } from './support'

const WALLS = { '*': { type: 'wall' } }
const GASES = { air: {}, helium: { gamma: 1.667, gasConstant: 7 }, heavy: { gamma: 1.1, gasConstant: 0.2 } }
const holeAt = (centre) => ({
  geometry: { domain: { rectangle: square().rectangle }, holes: [{ disc: centre, radius: 0.2 }], size: 0.12 },
})
const DOMAINS = {
  box: { mesh: square(60), boundaries: WALLS },
  periodic: {
    mesh: square(60),
    boundaries: { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } },
  },
  'thin wall': { mesh: { file: fixture('thin-plate.msh') }, boundaries: { plate: { type: 'wall' }, ...WALLS } },
  axis: { mesh: square(60), boundaries: WALLS, coordinates: 'axisymmetric' },
  gases: { mesh: square(60), boundaries: WALLS, gases: GASES },
  'gases about an axis': { mesh: square(60), boundaries: WALLS, gases: GASES, coordinates: 'axisymmetric' },
}
const CURVED = {
  cylinder: { mesh: holeAt([0.5, 0.5]), boundaries: WALLS },
  'sphere in gases': { mesh: holeAt([0.5, 0]), boundaries: WALLS, gases: GASES, coordinates: 'axisymmetric' },
}

/** Meshes of up to three levels, each split in a few random discs. */
function* randomGrids({ problem, adaptation: { roots } }, seed, count) {
  const next = random(seed)
  for (let i = 0; i < count; i++) {
    const tree = new SplitTree(roots)
    const splitter = new DiscSplitter(tree)
    for (let discs = Math.floor(8 * next()); discs > 0; discs--) {
      const root = Math.floor(problem.cellCount * next())
      const [[x, y], width] = [cellCentroid(roots.mesh, root), problem.geometry.longestEdge[root]]
      const disc = [x + width * (next() - 0.5), y + width * (next() - 0.5), 2 * width * next() ** 2]
      splitter.reach(root, ...disc)
      splitter.split(...disc, Math.ceil(3 * next()))
    }
    yield gridOf(problem, tree)
  }
}

const adaptive = (document, initial = [gas(1, 0, 0, 1)], mesh = undefined) =>
  setUp({ ...document, initial, adapt: { levels: 3 } }, mesh)

function transfer(from, state, to) {
  const moved = createTransfer(to.problem).carry(from, state, to)
  return moved && { grid: to, state: copyState(moved.state), gained: moved.gained }
}

/** The states on each of some random meshes, of which each is carried over from the last. */
function regridded(prepared, seed, count = 20) {
  const [first, ...rest] = randomGrids(prepared, seed, count + 1)
  const path = [{ grid: first, state: initialState(first.problem) }]
  for (const grid of rest) path.push(transfer(path.at(-1).grid, path.at(-1).state, grid))
  return path
}

const accountOf = ({ grid: { problem }, state }, outflow = [0, 0, 0, 0], partialOutflow = []) => ({
  ...contentsOf({ space: problem.space, gas: problem.gas, state }),
  outflow,
  partialOutflow,
})

function worstDrift(gasOfCase, first, now) {
  const { gases = {}, ...totals } = drift(gasOfCase, first, now)
  return Math.max(...Object.values(totals), ...Object.values(gases))
}

const mixed = (document, entries, names) =>
  entries.map((entry, i) => (document.gases ? { ...entry, gas: names[i] } : entry))

const roughFlow = (document) =>
  mixed(
    document,
    [
      gas('1 + 0.5*sin(9*x + 4*y)', '2*sin(7*y) + x', 'y*cos(11*x)', '2 + cos(5*x*y)'),
      { where: 'x + 0.3*y < 0.55', ...gas(0.05, '-1 + y', '2*y*x', 0.7) },
      { where: 'hypot(x - 0.7, y - 0.3) < 0.2', ...gas(6, 1, 'y', 9) },
    ],
    ['air', 'helium', 'heavy'],
  )

describe('a tree’s mesh', () => {
  test.each(Object.entries({ ...DOMAINS, ...CURVED }))(
    'is conforming, and keeps its boundaries: %s',
    (name, document) => {
      const prepared = adaptive(document)
      for (const { cells, problem } of randomGrids(prepared, 7, 12)) {
        const { mesh } = cells
        expect(mesh.opposite).toEqual(new SideIndex(mesh.cells, vertexCount(mesh)).pairUp().opposite)
        // So no side is open but those of the user's boundaries.
        const named = new Set(mesh.boundaries.flatMap(({ sides }) => [...sides]))
        expect([...named].sort((a, b) => a - b)).toEqual(boundarySides(mesh.opposite))
        expect(Math.min(...problem.geometry.size)).toBeGreaterThan(0)
        expect(totalSize(cells.flat)).toBeCloseTo(totalSize(prepared.problem.mesh), 12)
        // The case's own way, which matches a seam's edges by their places, finds the same.
        const afresh = meshedCase(prepared.spec, mesh, []).problem
        expect(problem.connectivity.opposite).toEqual(afresh.connectivity.opposite)
        expect(problem.space.nodeCount).toBe(afresh.space.nodeCount)
        expect(problem.boundary).toEqual(afresh.boundary)
        expect(SplitTree.from(cells.tree.roots, cells.splits).splits()).toEqual(cells.splits)
        if (name !== 'thin wall') continue
        const middles = [...mesh.boundaries.find((each) => each.name === 'plate').sides].map((side) =>
          sideMiddle(mesh, side).join(),
        )
        expect(new Set(middles).size).toBe(middles.length / 2)
      }
    },
  )

  test('has no green cell that shortens the time step', () => {
    const prepared = adaptive({ mesh: holeAt([0.5, 0.5]), boundaries: { '*': { type: 'wall', curved: false } } })
    for (const { cells, problem } of randomGrids(prepared, 3, 6)) {
      for (let root = 0; root < prepared.problem.cellCount; root++) {
        for (let cell = cells.firstCell[root]; cell < cells.endOf(root); cell++) {
          const child = prepared.problem.geometry.inradius[root] / 2 ** (cells.levels[cell] + 1)
          expect(problem.geometry.inradius[cell]).toBeGreaterThan(child * (1 - 1e-12))
        }
      }
    }
  })

  test('puts new points on a curved wall where refining everywhere does', () => {
    const { spec, mesh } = cylinder(16)
    const { problem, adaptation } = adaptive(spec, spec.initial, mesh)
    const tree = new SplitTree(adaptation.roots)
    for (let root = 0; root < tree.rootCount; root++) tree.fill(root, 2)
    const fine = gridOf(problem, tree).problem
    const sorted = ({ points }) => Float64Array.from(points).sort()
    expect(largestGap(sorted(fine.mesh), sorted(refinedOntoCurves(mesh, 2, problem.curvatures).mesh))).toBeLessThan(
      1e-12,
    )
    const wall = [...fine.curvatures.keys()].map((side) => fine.mesh.cells[side])
    expect(wall).toHaveLength(64)
    // The polygon's own edges miss the circle by 1e-2.
    for (const vertex of wall)
      expect(Math.hypot(...fine.mesh.points.subarray(2 * vertex, 2 * vertex + 2))).toBeCloseTo(0.5, 3)
  })

  test('is refused if its splits are not those of a closed tree', () => {
    const { roots } = adaptive(DOMAINS.box).adaptation
    const leaves = (count) => Array(count).fill(0)
    const rest = leaves(cellCount(roots.mesh) - 1)
    expect(SplitTree.from(roots, Uint8Array.from([1, ...leaves(4), ...rest])).deepest).toBe(1)
    expect(SplitTree.from(roots, Uint8Array.from([1, 1, ...leaves(7), ...rest]))).toBeUndefined()
    expect(SplitTree.from(roots, Uint8Array.from(rest))).toBeUndefined()
  })
})

describe('a disc', () => {
  function splitBy(document, [x, y], radius, mesh = undefined) {
    const { problem, adaptation } = adaptive(document, undefined, mesh)
    const gaps = Array.from({ length: problem.cellCount }, (_, root) => cellCentroid(problem.mesh, root)).map(
      ([a, b]) => Math.hypot(a - x, b - y),
    )
    const tree = new SplitTree(adaptation.roots)
    const splitter = new DiscSplitter(tree)
    splitter.reach(gaps.indexOf(Math.min(...gaps)), x, y, radius)
    splitter.split(x, y, radius, 3)
    const { cells } = gridOf(problem, tree)
    return Array.from(cells.levels, (level, cell) => ({ level, at: cellCentroid(cells.mesh, cell) }))
  }

  test('splits what it touches, across periodic seams too, and little else', () => {
    const wrapped = (gap) => Math.abs(gap - Math.round(gap))
    const cells = splitBy(DOMAINS.periodic, [0.03, 0.95], 0.15)
    for (const { level, at } of cells) {
      const gap = Math.hypot(wrapped(at[0] - 0.03), wrapped(at[1] - 0.95))
      if (gap < 0.15) expect(level).toBe(3)
      if (gap > 0.25) expect(level).toBeLessThan(3)
    }
    expect(cells.filter(({ level, at: [x, y] }) => level === 3 && x > 0.5 && y < 0.5).length).toBeGreaterThan(5)
  })

  test('goes round and round a periodic strip that is narrower than itself', () => {
    const strip = gridMesh(20, 2, (s, t) => [s, t / 10])
    const cells = splitBy(
      { boundaries: { top: { type: 'periodic', with: 'bottom' }, ...WALLS } },
      [0.51, 0.01],
      0.2,
      strip,
    )
    const near = cells.filter(({ at }) => Math.abs(at[0] - 0.51) < 0.19)
    expect(new Set(near.map(({ level }) => level))).toEqual(new Set([3]))
  })
})

describe('through random regrids', () => {
  test.each(Object.entries(DOMAINS))('mass, momentum and energy hold, and all stays positive: %s', (_, document) => {
    const prepared = adaptive(document, roughFlow(document))
    const path = regridded(prepared, 11)
    for (const now of path) {
      expect(worstDrift(prepared.problem.gas, accountOf(path[0]), accountOf(now))).toBeLessThan(1e-13)
      const { density, energy, composition } = now.state
      expect(Math.min(...density, ...energy)).toBeGreaterThan(0)
      if (!composition) continue
      const [helium, heavy] = composition.partialDensities.map((partial) =>
        partial.map((value, i) => value / density[i]),
      )
      expect(Math.min(...helium, ...heavy, ...helium.map((own, i) => 1 - own - heavy[i]))).toBeGreaterThan(-1e-13)
      expect(Math.min(...composition.capacity)).toBeGreaterThan(1 / 0.667 - 1e-12)
      expect(Math.max(...composition.capacity)).toBeLessThan(10 + 1e-12)
    }
    expect(new Set(path.map(({ grid }) => grid.problem.cellCount)).size).toBeGreaterThan(10)
  })

  test.each(Object.entries(CURVED))('what a moving wall adds is known to rounding: %s', (_, document) => {
    const prepared = adaptive(document, roughFlow(document))
    const path = regridded(prepared, 5, 10)
    let left = []
    const drifts = path.slice(1).map(({ gained }, i) => {
      left = Array.from(gained, (amount, k) => (k === 2 && document.coordinates ? 0 : (left[k] ?? 0) - amount))
      const accounts = [accountOf(path[i + 1]), accountOf(path[i + 1], left.slice(0, 4), left.slice(4))]
      return accounts.map((account) => worstDrift(prepared.problem.gas, accountOf(path[0]), account))
    })
    expect(Math.max(...drifts.map(([plain]) => plain))).toBeGreaterThan(1e-5)
    expect(Math.max(...drifts.map(([, booked]) => booked))).toBeLessThan(1e-13)
  })

  const ALL = Object.entries({ ...DOMAINS, ...CURVED })
  function expectUniform(prepared, [u, v], within) {
    const { state } = regridded(prepared, 23).at(-1)
    const pressures = pressureCoefficients(prepared.problem.gas, state)
    expect(Math.max(...pressures.map((pressure) => Math.abs(pressure - 1)))).toBeLessThan(within)
    expect(Math.max(...state.velocity.map((value, i) => Math.abs(value - (i % 2 ? v : u))))).toBeLessThan(within)
    return state
  }

  test.each(ALL)('a stream at Mach 30 stays uniform: %s', (_, document) => {
    const velocity = document.coordinates ? [30, 0] : [24, -18]
    const { density } = expectUniform(adaptive(document, [gas(1.4, ...velocity, 1)]), velocity, 2e-11)
    expect(Math.max(...density.map((value) => Math.abs(value - 1.4)))).toBeLessThan(1e-12)
  })

  test.each(ALL)('a moving contact of 1000 to 1 leaves pressure and velocity alone: %s', (_, document) => {
    const velocity = document.coordinates ? [0.5, 0] : [0.4, 0.3]
    const entries = [gas(1, ...velocity, 1), { where: 'x + 0.3*y < 0.55', ...gas(1000, ...velocity, 1) }]
    expectUniform(adaptive(document, mixed(document, entries, ['helium', 'heavy'])), velocity, 2e-11)
  })

  test('linear density and energy and a quadratic velocity come through unchanged', () => {
    const prepared = adaptive({ mesh: square(60) }, [gas('10 + x - y', 'x*y - y^2', '1 + x^2', '20 + y')])
    // The projection samples just inside each cell, and so is itself exact only to 1e-7.
    for (const { grid, state } of regridded(prepared, 2, 8))
      expect(stateGap(state, initialState(grid.problem))).toBeLessThan(1e-6)
  })

  test('a blast into a cold gas pools its energy, and keeps all of it', () => {
    const prepared = adaptive({ mesh: square(150) }, [
      gas(1, 0, 0, 1e-6),
      { where: 'hypot(x, y) < 0.2', ...gas(1, 0, 0, 5) },
    ])
    let [now, first, refused] = [undefined, undefined, 0]
    for (const grid of randomGrids(prepared, 31, 40)) {
      const state = now ? transfer(now.grid, now.state, grid)?.state : initialState(grid.problem)
      if (state) now = { grid, state }
      else refused++
      first ??= accountOf(now)
      const simulation = new Simulation(now.grid.problem, createEngine(now.grid.problem, now.state, 1))
      while (simulation.steps < 4) simulation.step(1)
      now.state = simulation.engine.state()
      first.totals = first.totals.map((total, k) => total - simulation.outflow[k])
      expect(Math.min(...now.state.energy)).toBeGreaterThan(0)
      expect(worstDrift(prepared.problem.gas, first, accountOf(now))).toBeLessThan(1e-12)
    }
    expect(refused).toBeLessThan(4)
  })

  test('a transfer that would leave a cell with no energy is refused', () => {
    const prepared = adaptive({ mesh: square(30) }, [gas(1, 0, 0, 1e-9)])
    const [fine, coarse] = [3, 0].map((level) => {
      const tree = new SplitTree(prepared.adaptation.roots)
      for (let root = 0; root < tree.rootCount; root++) tree.fill(root, level)
      return gridOf(prepared.problem, tree)
    })
    const state = initialState(fine.problem)
    // On the coarse mesh this spike of velocity is eight times as wide, and the cold gas cannot pay for that.
    state.velocity[2 * fine.problem.space.cellNodes[0]] = 1
    expect(transfer(fine, state, coarse)).toBeUndefined()
    expect(transfer(fine, { ...state, energy: state.energy.map(() => 1) }, coarse)).toBeDefined()
  })
})

test('an engine that takes over from another has the bits of a new one, whether or not its mesh fits the old memory', () => {
  const { problem, adaptation } = adaptive({ mesh: square(500) }, roughFlow({}))
  let last
  // The fourth level needs over 64 MB.
  for (const level of [2, 1, 4, 2]) {
    const tree = new SplitTree(adaptation.roots)
    for (let root = 0; root < tree.rootCount; root++) tree.fill(root, level)
    const fine = gridOf(problem, tree).problem
    const state = initialState(fine)
    const engines = [createEngine(fine, state, 1), (last = createEngine(fine, state, 3, last))]
    for (const engine of engines) new Simulation(fine, engine).step(1)
    const [own, other] = engines.map((engine) => engine.state())
    expect(stateGap(own, other)).toBe(0)
    expect(largestGap(own.density, state.density)).toBeGreaterThan(0)
  }
  last.dispose()
})
