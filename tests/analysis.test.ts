// Derived fields, probes, contours and streamlines, against flows that are known in closed form.
import { describe, expect, test } from 'vitest'
import { contoursOf } from '../src/analysis/contours'
import { fieldOf, FIELDS } from '../src/analysis/fields'
import { pointsAlong, probe } from '../src/analysis/probes'
import { referenceFor } from '../src/analysis/reference'
import { difference, sampleField } from '../src/analysis/sampling'
import { arrows, streamlines } from '../src/analysis/streamlines'
import { readTable } from '../src/formats/table'
import { gas, largestGap, random, square, initialFrame } from './support'

/** The initial velocity is sampled this part of a cell away from its nodes, so it is no truer than that. */
const INSET = 1e-7
const BOX = { min: [0, 0], max: [1, 1] }
const along = (frame, field, from, to, count = 101) => probe(frame, [field], pointsAlong({ from, to }, count).points)[0]
const segmentsOf = (list) => Array.from({ length: list.length / 4 }, (_, i) => [...list.subarray(4 * i, 4 * i + 4)])

describe('derived fields', () => {
  // K2T1 holds this flow exactly: linear density and pressure, and quadratic velocity.
  const frame = initialFrame({
    mesh: square(200),
    gas: { gasConstant: 2 },
    initial: [gas('1 + x', 'y^2 - x', '3*x*y', '2 + y')],
  })
  const next = random(7)
  const points = Array.from({ length: 50 }, () => [next(), next()])
  const speed = (x, y) => Math.hypot(y * y - x, 3 * x * y)

  test.each([
    ['density', (x) => 1 + x],
    ['pressure', (_, y) => 2 + y],
    ['velocity_x', (x, y) => y * y - x],
    ['velocity_y', (x, y) => 3 * x * y],
    ['speed', speed],
    ['mach', (x, y) => speed(x, y) / Math.sqrt((1.4 * (2 + y)) / (1 + x))],
    ['temperature', (x, y) => (2 + y) / (2 * (1 + x))],
    ['internal_energy', (x, y) => (2 + y) / (0.4 * (1 + x))],
    ['entropy', (x, y) => 5 * Math.log((2 + y) / (1 + x) ** 1.4)],
    ['vorticity', (_, y) => y],
    ['formula', (x, y) => (2 + y) * (1 + x) - x * speed(x, y)],
  ])('%s', (field, truth) => {
    const [values] = probe(frame, [fieldOf({ field, formula: 'p*rho - x*speed' })], points)
    expect(
      largestGap(
        values,
        points.map(([x, y]) => truth(x, y)),
      ),
    ).toBeLessThan(field === 'vorticity' ? 3 * INSET : INSET / 10)
  })

  test('schlieren follows the density’s gradient', () => {
    const wave = initialFrame({ mesh: square(8000), initial: [gas('2 + tanh(8*(x - 0.5))', 0, 0, 1)] })
    const steepness = along(wave, FIELDS.schlieren, [0.1, 0.5], [0.9, 0.5]).map((shade) => -Math.log(shade) / 8)
    expect(
      largestGap(
        steepness,
        steepness.map((_, i) => Math.cosh(8 * (0.008 * i - 0.4)) ** -2),
      ),
    ).toBeLessThan(0.03)
  })

  test('the shock sensor marks a compression, and not an expansion or a shear', () => {
    const peak = (u, v) =>
      Math.max(
        ...along(
          initialFrame({ mesh: square(2000), initial: [gas(1, u, v, 1)] }),
          FIELDS.shock_sensor,
          [0, 0.5],
          [1, 0.5],
        ),
      )
    expect(peak('-tanh(60*(x - 0.5))', 0)).toBeGreaterThan(0.3)
    expect(peak('x^2', 0)).toBeLessThan(INSET)
    expect(peak(0, 'x^2')).toBeLessThan(INSET)
  })
})

describe('a probe', () => {
  const scaled = (scale) =>
    initialFrame({ mesh: { ...square(300), scale }, initial: [gas(`1 + (x + 2*y)/${scale}`, 0, 0, 1)] })

  test.each([1, 1e-6, 1e6])('has a value all along every edge and boundary of a mesh scaled by %d', (scale) => {
    const frame = scaled(scale)
    const { points, cells } = frame.solution.space.mesh
    const corner = (i) => [points[2 * cells[i]], points[2 * cells[i] + 1]]
    const lines = [...cells].map((_, i) => [corner(i), corner(i % 3 === 2 ? i - 2 : i + 1)])
    const box = [
      [0, 0],
      [scale, 0],
      [scale, scale],
      [0, scale],
    ]
    for (const [from, to] of [...lines, ...box.map((each, i) => [each, box[(i + 1) % 4]])]) {
      const truth = pointsAlong({ from, to }, 23).points.map(([x, y]) => 1 + (x + 2 * y) / scale)
      expect(largestGap(along(frame, FIELDS.density, from, to, 23), truth)).toBeLessThan(1e-10)
    }
  })

  test('has a gap across a hole and outside the mesh', () => {
    const holes = [
      {
        rectangle: [
          [0.405, 0.3],
          [0.595, 0.7],
        ],
      },
    ]
    const frame = initialFrame({
      mesh: {
        geometry: {
          domain: {
            rectangle: [
              [0, 0],
              [1, 1],
            ],
          },
          holes,
          size: 0.1,
        },
      },
      initial: [gas(1, 0, 0, 1)],
    })
    along(frame, FIELDS.velocity_x, [-0.5, 0.5], [1.5, 0.5], 201).forEach((value, i) =>
      expect(value, `point ${i}`).toBe(i < 50 || i > 150 || Math.abs(i - 100) < 10 ? NaN : 0),
    )
  })

  test('reads a 1D run to both ends, and no further', () => {
    const frame = initialFrame({ mesh: { interval: [0, 1], cells: 7 }, initial: [gas(1, 'x^2', 1)] })
    const values = along(frame, FIELDS.velocity_x, [-0.25, 0], [1.25, 0], 7)
    expect([values[0], values[6]]).toEqual([NaN, NaN])
    expect(largestGap(values.slice(1, 6), [0, 1 / 16, 1 / 4, 9 / 16, 1])).toBeLessThan(INSET)
  })
})

test('contours of r² are circles, of the right length', () => {
  const { solution } = initialFrame({ mesh: square(2000), initial: [gas(1, '(x - 0.5)^2 + (y - 0.5)^2', 0, 1)] })
  const { values } = sampleField(solution, FIELDS.velocity_x)
  for (const radius of [0.2, 0.4]) {
    const segments = segmentsOf(contoursOf(solution.space.mesh, values, [radius ** 2])[0].segments)
    // A chord of length h misses its arc by h²/8r.
    for (const [x, y] of segments)
      expect(Math.abs(Math.hypot(x - 0.5, y - 0.5) - radius)).toBeLessThan(0.04 ** 2 / (8 * radius))
    const length = segments.reduce((sum, [a, b, c, d]) => sum + Math.hypot(c - a, d - b), 0)
    expect(length / (2 * Math.PI * radius)).toBeCloseTo(1, 2)
  }
})

test.each([
  ['a rotation', '0.5 - y', 'x - 0.5', (x, y) => Math.hypot(x - 0.5, y - 0.5)],
  ['a stagnation point', 'x', '-y', (x, y) => x * y],
])('streamlines of %s keep its stream function, and go with the flow', (_, u, v, stream) => {
  const frame = initialFrame({ mesh: square(500), initial: [gas(1, u, v, 1)] })
  const lines = streamlines(frame.solution, BOX, 0.05)
  expect(lines.length).toBeGreaterThan(8)
  for (const line of lines) {
    const levels = line.map((point) => stream(...point))
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(1e-3)
    const [[du], [dv]] = probe(frame, [FIELDS.velocity_x, FIELDS.velocity_y], [line[1]])
    expect((line[2][0] - line[1][0]) * du + (line[2][1] - line[1][1]) * dv).toBeGreaterThan(0)
  }
})

test('arrows point along a stream, and gas at rest has none', () => {
  const arrowsOf = (u, v) =>
    segmentsOf(arrows(initialFrame({ mesh: square(100), initial: [gas(1, u, v, 1)] }).solution, BOX, 0.2))
  const [[x, y, tipX, tipY]] = arrowsOf(-3, 4)
  expect(Math.atan2(tipY - y, tipX - x)).toBeCloseTo(Math.atan2(4, -3), 10)
  expect(arrowsOf(0, 0)).toEqual([])
})

test('a difference across two meshes is exact, with a gap where only one has cells', () => {
  const sampled = (mesh, u) => {
    const { solution } = initialFrame({ mesh, initial: [gas(1, u, 0, 1)] })
    return [solution.space.mesh, sampleField(solution, FIELDS.velocity_x)]
  }
  const own = sampled(square(200), 'x*y + x')
  const { values } = difference(
    ...own,
    ...sampled(
      {
        rectangle: [
          [0, 0],
          [0.52, 1],
        ],
        cells: 170,
      },
      'x*y',
    ),
  )
  const xs = sampled(square(200), 'x')[1].values
  xs.forEach((x, i) => (x > 0.52 ? expect(values[i]).toBeNaN() : expect(values[i]).toBeCloseTo(x, 8)))
})

describe('reference data', () => {
  const COLUMNS = [
    { name: 'x', values: [0, 0.5, 1000] },
    { name: 'Density (kg/m³)', values: [1.25, null, -0.003] },
  ]
  const CLEAN = 'x,Density (kg/m³)\n0,1.25\n0.5,\n1000,-3e-3\n'
  const GERMAN = 'Messung; Lauf 2\r\n\r\nx;Density (kg/m³)\r\n0;1,25\r\n0,5;\r\n1000;-0,003\r\n'

  test.each([
    ['commas', Buffer.from(CLEAN)],
    ['a title and a byte-order mark', Buffer.from(`\ufeffShock tube, run 3\n${CLEAN}`)],
    ['semicolons and decimal commas, in Windows-1252', Buffer.from(GERMAN, 'latin1')],
    ['tabs, in UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['quoted decimal commas', Buffer.from('"x","Density (kg/m³)"\r0,"1,25"\r"0,5",\r1000,"-0,003"')],
  ])('with %s', (_, bytes) => expect(readTable(bytes).columns).toEqual(COLUMNS))

  test('with a word among its numbers is refused, with the line', () => {
    expect(() => readTable(Buffer.from('x,p\n0,1\n1,2\n2,high\n'))).toThrow(/line 4/)
  })

  test('goes on the chart of the quantity that it names', () => {
    const reference = { name: 'Lab', columns: COLUMNS }
    expect(referenceFor(reference, 'density').columns).toEqual([
      { label: 'Lab', x: [0, 0.5, 1000], y: [1.25, NaN, -0.003] },
    ])
    expect(referenceFor({ name: 'Lab', columns: COLUMNS.toReversed() }, 'density')).toEqual(
      referenceFor(reference, 'density'),
    )
    expect(referenceFor(reference, 'pressure').columns).toEqual([])
  })
})

test.each(['K1T0', 'K2T1'])('%s’s density and pressure are the same from coefficients as from the basis', (name) => {
  const initial = [gas('1 + x^2 + 2*y', 0, 0, '3 - x*y'), { where: 'x + y < 0.7', ...gas(5, 0, 0, 0.5) }]
  const { solution } = initialFrame({ mesh: square(60), gas: { gamma: 5 / 3 }, initial, scheme: { name } })
  for (const field of [FIELDS.density, FIELDS.pressure]) {
    const quick = sampleField(solution, field).values
    const general = sampleField(solution, { ...field, coefficients: undefined }).values
    expect(quick).toHaveLength(general.length)
    expect(largestGap(quick, general)).toBeLessThan(1e-13)
  }
})
