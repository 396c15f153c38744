import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { rectangleMesh } from '../src/mesh/generators'
import { boundarySides } from '../src/mesh/topology'
import { exact } from '../src/solver/riemann/exact'
import { FLUXES, resolveScheme, SCHEME_NAMES, STABILIZATIONS } from '../src/solver/scheme'
import { conflictIn } from '../src/solver/scheme-advice'
import { gas, largestGap, random, solve, stateGap } from './support'

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6)
const states = fc.tuple(between(0.5, 2), between(-1.5, 1.5), between(-1.5, 1.5), between(0.5, 2))

/** A rectangle whose inner vertices are shaken by up to a fifth of a cell. */
const meshes = fc
  .tuple(between(0.5, 2), fc.integer({ min: 40, max: 120 }), fc.integer({ min: 1, max: 1e6 }))
  .map(([width, cells, seed]) => {
    const mesh = rectangleMesh(
      [
        [-width / 2, -0.5],
        [width / 2, 0.5],
      ],
      cells,
    )
    const fixed = new Set(boundarySides(mesh.opposite).map((side) => mesh.cells[side]))
    const next = random(seed)
    const points = mesh.points.map((value, i) =>
      fixed.has(i >> 1) ? value : value + 0.4 * Math.sqrt(width / cells) * (next() - 0.5),
    )
    return { ...mesh, points }
  })

const variants = SCHEME_NAMES.flatMap((name) =>
  STABILIZATIONS.map((stabilization) => ({ name, stabilization })),
).filter((scheme) => !conflictIn(resolveScheme(scheme)))
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 2, numRuns: 6, endOnFailure: true })

/** A smooth blend from one state to another, across the line a x + b y = 0. */
const blend = (from, to, a, b) => [
  gas(...from.map((value, k) => `${value} + (${to[k] - value}) * (1 + tanh(3*((${a})*x + (${b})*y))) / 2`)),
]

describe.each(variants)('$name with $stabilization', (variant) => {
  const schemes = fc
    .constantFrom(...FLUXES)
    .map((flux) => ({ ...variant, flux }))
    .filter((scheme) => !conflictIn(resolveScheme(scheme)))

  test('keeps a uniform stream uniform', () => {
    check(meshes, states, schemes, fc.constantFrom('farfield', 'outflow'), (mesh, state, scheme, type) => {
      const condition = type === 'outflow' ? { type } : { type, ...gas(...state) }
      const { state: end, initial } = solve(
        { initial: [gas(...state)], boundaries: { '*': condition }, scheme },
        { mesh, steps: 5 },
      )
      expect(stateGap(end, initial)).toBeLessThan(1e-12)
    })
  })

  test('conserves mass, momentum and energy', () => {
    const boundaries = { left: { type: 'periodic', with: 'right' }, top: { type: 'outflow' }, bottom: { type: 'wall' } }
    check(meshes, states, states, schemes, (mesh, from, to, scheme) => {
      const { drift } = solve(
        { initial: blend(from, to, 0.2, 1), boundaries, scheme: { ...scheme, cfl: 0.05 } },
        { mesh, steps: 4 },
      )
      expect(Math.max(...Object.values(drift()))).toBeLessThan(1e-13)
    })
  })

  // The paper's two procedures treat each component on its own, and so depend on the axes.
  if (variant.stabilization.startsWith('procedure')) return

  test('gives the same flow when everything is turned', () => {
    check(meshes, states, states, schemes, between(0.1, 6), (mesh, from, to, scheme, angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
      const turn = (pairs) =>
        pairs.map((value, i) => (i % 2 ? sin * pairs[i - 1] + cos * value : cos * value - sin * pairs[i + 1]))
      const turnState = ([density, u, v, pressure]) => [density, ...turn([u, v]), pressure]
      const run = (initial, points) =>
        solve({ initial, scheme: { ...scheme, cfl: 0.05 } }, { mesh: { ...mesh, points }, steps: 4 }).state
      const plain = run(blend(from, to, 1, 0), mesh.points)
      const turned = run(blend(turnState(from), turnState(to), cos, sin), turn(mesh.points))
      expect(stateGap(turned, { ...plain, velocity: turn(plain.velocity) })).toBeLessThan(1e-11)
    })
  })
})

test('FV is the textbook’s update of mass, momentum and energy', () => {
  const mesh = { interval: [0, 1], cells: 20 }
  const initial = [gas('1 + x', 'sin(9*x)', 0.4), { where: 'x < 0.5', ...gas(2, -0.3, 3) }]
  const document = {
    mesh,
    initial,
    boundaries: { left: { type: 'periodic', with: 'right' } },
    scheme: { name: 'FV', flux: 'exact' },
  }
  const [before, after] = [0, 1].map((steps) => solve(document, { steps }))
  const conserved = ({ density, velocityX: u, pressure }) => [
    density,
    density * u,
    2.5 * pressure + (density * u * u) / 2,
  ]
  const fluxes = before.cells.map((left, i) => {
    const flux = {}
    exact({ gamma: 1.4 }, left, before.cells[(i + 1) % 20], 1, 0, flux)
    return [flux.mass, flux.momentumX, flux.energy]
  })
  const expected = before.cells.flatMap((cell, i) =>
    conserved(cell).map((value, k) => value - 20 * after.simulation.time * (fluxes[i][k] - fluxes.at(i - 1)[k])),
  )
  expect(largestGap(after.cells.flatMap(conserved), expected)).toBeLessThan(1e-13)
})
