import { describe, expect, test } from 'vitest'
import { faultInField, FIELDS } from '../src/analysis/fields'
import { Balance } from '../src/analysis/forces'
import { probe } from '../src/analysis/probes'
import { referenceStream } from '../src/analysis/stream'
import { sideMiddle } from '../src/mesh/mesh'
import { measureSide } from '../src/solver/elements/geometry'
import { gridMesh } from '../verification/grids'
import { runTrial } from '../verification/trials'
import { expectWithin, fixture, gas, idsOf, initialFrame, setUp, square } from './support'

const stream = { mach: 2, pressure: 1, density: 1.4 }
const [wall, symmetry, outflow] = ['wall', 'symmetry', 'outflow'].map((type) => ({ type }))
const inflow = { type: 'inflow', ...stream }
const tunnel = (holes, boundaries = {}, more = {}) => ({
  mesh: {
    geometry: {
      domain: {
        rectangle: [
          [0, 0],
          [4, 2],
        ],
      },
      holes,
      size: 0.3,
    },
  },
  initial: [stream],
  boundaries: { left: inflow, right: outflow, ...boundaries, '*': wall },
  ...more,
})
const block = {
  rectangle: [
    [1, 0.8],
    [1.5, 1.2],
  ],
}
const hump = { disc: [2, -0.3], radius: 0.5, name: 'hump' }

function balanceOf(document, mesh) {
  const { problem, spec } = setUp(document, mesh)
  return Object.assign(new Balance(problem, spec.reference), { given: problem })
}

/** The fluxes of a pressure that acts on every boundary face. */
function pressing({ mesh, boundary }, pressureAt) {
  return Float64Array.from(
    [...boundary.sides].flatMap((side) => {
      const { length, normalX, normalY } = measureSide(mesh, side)
      const push = length * pressureAt(...sideMiddle(mesh, side))
      return [0, push * normalX, push * normalY, 0]
    }),
  )
}

describe('the body', () => {
  test.each([
    ['a closed loop, and not the tunnel’s walls', tunnel([block]), ['body'], 'closed'],
    ['a loop that a plane of symmetry closes', tunnel([hump], { bottom: symmetry }), ['hump'], 'half'],
    [
      'all the walls if none is closed, but no plane of symmetry',
      tunnel([hump], { top: symmetry }),
      ['bottom', 'hump'],
      'open',
    ],
    [
      'not the wall that closes a vessel',
      { ...tunnel([block]), boundaries: { body: inflow, '*': wall } },
      ['bottom', 'left', 'right', 'top'],
      'open',
    ],
    [
      'all the walls of a periodic channel, which close no loop',
      { mesh: square(50), initial: [stream], boundaries: { left: { type: 'periodic', with: 'right' }, '*': wall } },
      ['bottom', 'top'],
      'open',
    ],
    [
      'a thin wall',
      { mesh: { file: fixture('thin-plate.msh') }, initial: [stream], boundaries: { far: wall, plate: wall } },
      ['plate'],
      'closed',
    ],
  ])('is %s', (_, document, names, shape) => {
    const { bodyNames, body } = balanceOf(document)
    expect([bodyNames.sort(), body.shape]).toEqual([names, shape])
  })

  test('is a whole blade, though a cascade’s seam runs through it', () => {
    const thickness = (x) => 0.1 * Math.max(0, 1 - 4 * x * x)
    const grid = gridMesh(12, 4, (s, t) => [3 * s - 1.5, thickness(3 * s - 1.5) * (1 - 2 * t) + t])
    const isBlade = (side) => Math.abs(sideMiddle(grid, side)[0]) < 0.5
    const [bottom, top, ...ends] = grid.boundaries
    const boundaries = [
      ...[bottom, top].map(({ name, sides }) => ({ name, sides: sides.filter((side) => !isBlade(side)) })),
      { name: 'blade', sides: Int32Array.from([...bottom.sides, ...top.sides].filter(isBlade)) },
      ...ends,
    ]
    const conditions = { left: inflow, right: outflow, top: { type: 'periodic', with: 'bottom' }, blade: wall }
    const { body, outline } = balanceOf({ initial: [stream], boundaries: conditions }, { ...grid, boundaries })
    expect([body.shape, outline.chord]).toEqual(['closed', 1])
  })
})

describe('the reference', () => {
  test('has length 1, and its point a quarter of that behind the middle of the body’s front', () => {
    expect(balanceOf(tunnel([block])).reference).toEqual({ length: 1, point: [1.25, 1] })
    expect(balanceOf(tunnel([block], {}, { reference: { length: 0.5 } })).reference.point).toEqual([1.125, 1])
    expect(balanceOf(tunnel([block], {}, { reference: { point: [0, 3] } })).reference).toEqual({
      length: 1,
      point: [0, 3],
    })
  })

  test('takes the front to be where the stream comes from', () => {
    const backwards = { left: outflow, right: { ...inflow, angle: 180 } }
    expect(balanceOf(tunnel([block], backwards)).reference.point).toEqual([1.25, 1])
    expect(balanceOf(tunnel([block], backwards, { reference: { length: 0.4 } })).reference.point).toEqual([1.4, 1])
  })

  test('is the far field if that moves, or else an inflow, whose profile is averaged', () => {
    const streamOf = (boundaries) => referenceStream(setUp(tunnel([], boundaries)).problem)
    expect(streamOf({ top: { type: 'farfield', ...gas(1, 3, 0, 1) } }).velocityX).toBe(3)
    expect(streamOf({ top: { type: 'farfield', ...gas(1, 0, 0, 1) } }).velocityX).toBe(2)
    expectWithin(streamOf({ left: { type: 'inflow', ...gas(1, 'y*(2 - y)', 0, 1) } }).velocityX, 2 / 3, 0.02)
  })
})

test('a pressure that falls with height lifts a body by Archimedes’ law, through its centroid', () => {
  const balance = balanceOf(tunnel([block], {}, { reference: { length: 0.5, point: [1, 1] } }))
  const force = balance.onBody(
    pressing(balance.given, (_, y) => 5 - y),
    0,
  )
  // The dynamic pressure is 2.8. The lift acts behind the point, and so pushes the nose down.
  expect(force.y).toBeCloseTo(0.2, 12)
  expect(force.lift).toBeCloseTo(0.2 / (2.8 * 0.5), 12)
  expect(force.drag).toBeCloseTo(0, 12)
  expect(force.moment).toBeCloseTo((-0.2 * 0.25) / (2.8 * 0.5 ** 2), 12)
})

test('a plate in a supersonic stream has the lift, drag and moment of shock-expansion theory', () => {
  const chord = Math.hypot(0.6, 0.1)
  const tried = runTrial({
    spec: {
      mesh: { file: fixture('thin-plate.msh') },
      initial: [stream],
      boundaries: { far: { type: 'farfield', ...stream }, plate: wall },
      reference: { length: chord, point: [0.6, 0.55] },
      time: { steady: true },
    },
  })
  // At 9.46° the pressure is 1.6604 below and 0.5671 above, and so acts in the middle.
  const normal = (1.6604 - 0.5671) / 2.8
  expectWithin(tried.body.lift, (normal * 0.6) / chord, 0.02)
  expectWithin(tried.body.drag, (normal * 0.1) / chord, 0.02)
  expectWithin(tried.body.moment, -normal / 2, 0.02)
  expect([tried.forces.plate.moment, idsOf(tried)]).toEqual([tried.body.moment, []])
})

test('the fields of total pressure, total temperature and cp have the tables’ values', () => {
  const frame = initialFrame({
    gas: { gasConstant: 287 },
    mesh: square(8),
    initial: [{ mach: 2, pressure: 1e5, temperature: 200 }],
  })
  const solution = { ...frame.solution, stream: { density: 2, velocityX: 0, velocityY: 100, pressure: 1.2e5 } }
  const [[p0], [t0], [cp]] = probe(
    { ...frame, solution },
    [FIELDS.total_pressure, FIELDS.total_temperature, FIELDS.cp],
    [[0.3, 0.4]],
  )
  expectWithin(p0, 7.8244e5, 1e-4)
  expectWithin(t0, 360, 1e-12)
  expectWithin(cp, -2, 1e-12)
  expect(faultInField({ field: 'cp' }, solution)).toBeUndefined()
  expect(faultInField({ field: 'formula', formula: '-cp' }, frame.solution)).toMatch(
    /needs a moving far field or inflow/,
  )
})
