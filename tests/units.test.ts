import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { NO_TIMELINE } from '../src/analysis/frame'
import { forecastOf } from '../src/analysis/results'
import { atmosphereAt } from '../src/case/atmosphere'
import { withGasAdded, withGasRenamed, withUnits } from '../src/case/gas-edits'
import { gasOf } from '../src/case/gases'
import { applied } from '../src/case/guide'
import { checkCase, validateCase } from '../src/case/parse'
import { drawFigure } from '../src/figures'
import { serialize } from '../src/figures/svg'
import { primitive } from '../src/solver/gas'
import { CaseFile } from '../src/storage/case-file'
import { commandLine, expectWithin, idsOf, initialFrame, setUp, solve, square, temporaryFolder } from './support'

const AIR = { mach: 0, pressure: 101325, temperature: 288.15 }
const TUBE = { units: 'SI', mesh: { interval: [0, 1], cells: 120 }, initial: [AIR], time: { end: 1e-3 } }
const withState = (changes) => ({ ...TUBE, initial: [{ ...AIR, ...changes }] })
const checksOf = (document) => {
  const { spec, problem, initial } = setUp(document)
  return idsOf(forecastOf(spec, problem, initial))
}

function stateAt(document, x = 0.5, y = 0) {
  const state = primitive()
  setUp(document).problem.initial(x, y, 0, state)
  return state
}

describe('a value with a unit', () => {
  // The factors are those of NIST's Special Publication 811, to its seven digits.
  test.each([
    ['pressure', '2 bar', 2e5],
    ['pressure', '1 psi', 6894.757],
    ['pressure', '1 PSIA', 6894.757],
    ['pressure', '0 psig', 101325],
    ['pressure', '1 psf', 47.88026],
    ['pressure', '1 Torr', 133.3224],
    ['pressure', '1,5 bar', 1.5e5],
    ['pressure', '101 325 Pa', 101325],
    ['pressure', '1.2e2kPa', 1.2e5],
    ['pressure', '2\u00a0MPA', 2e6],
    ['pressure', '2 mbar', 200],
    ['temperature', '15 °C', 288.15],
    ['temperature', '−40 ºF', 233.15],
    ['temperature', '20℃', 293.15],
    ['temperature', '20 deg C', 293.15],
    ['temperature', '518.67 R', 288.15],
    ['angle', '0.1 rad', 5.729578],
    ['angle', '2°', 2],
  ])('%s "%s" is %d', (key, typed, expected) => {
    expectWithin(validateCase(withState({ [key]: typed })).initial[0][key], expected, 4e-7)
  })

  test('speeds, densities, times and the gas constant have theirs', () => {
    const spec = validateCase({
      ...TUBE,
      mesh: square(8),
      gas: { gasConstant: '53.35 ft·lbf/(lb·°R)' },
      initial: [{ density: '1 lb/ft^3', velocity: ['1 kn', '1 mph'], pressure: 1 }],
      time: { end: '400 us' },
    })
    const [{ density, velocity }] = spec.initial
    const expected = [16.01846, 0.5144444, 0.44704, 4e-4, 53.35 * 5.38032]
    ;[density, ...velocity, spec.time.end, spec.gas.gasConstant].forEach((value, i) =>
      expectWithin(value, expected[i], 4e-7),
    )
  })

  test.each([
    [{ pressure: '15 °C' }, /pressure is in "°C", which is a unit of temperature; use Pa, /],
    [{ pressure: '2 bars of soap' }, /pressure/],
    [{ pressure: '2 bra' }, /pressure is in "bra", which is not a known unit/],
    [{ pressure: '2 mPa' }, /not a known unit/],
    [{ pressure: '1 Mbar' }, /not a known unit/],
    [{ pressure: '101,325 Pa' }, /two ways; write 101325 or 101.325/],
    [{ mach: '300 m/s' }, /mach is in "m\/s", but has no unit/],
    [{ temperature: '15 °C + 10*x' }, /two ways/],
    [{ pressure: '1/2 bar + x' }, /in brackets/],
    [{ pressure: '1e5 * (1 + sin(30°))' }, /two ways/],
    [{ where: 'x < 2 bar' }, /where has "2 bar", where a length is needed/],
    [{ temperature: '-300 °C' }, /temperature is -26.85; make it positive/],
  ])('%j is refused', (changes, message) => expect(() => setUp(withState(changes))).toThrow(message))

  test('a fault is at its own key, and a case without units is told what it lacks', () => {
    const { faults } = checkCase({ ...withState({ pressure: '2 K' }), time: { end: '1 mm' } })
    expect(faults.map(({ path }) => path.join('.'))).toEqual(['initial.0.pressure', 'time.end'])
    expect(() => validateCase({ ...withState({ pressure: '2 bar' }), units: undefined })).toThrow(/add "units": "SI"/)
  })

  test('a formula may have them, but its own names come first', () => {
    const document = { ...withState({ pressure: 'p0 + 1 kPa*x/10 mm' }), definitions: { p0: '1 bar' } }
    expect(stateAt(document, 0.25).pressure).toBeCloseTo(125000, 6)
    expect(() => setUp({ ...withState({ pressure: '1e5 + 2 m' }), definitions: { m: 3 } })).toThrow(/with "\*"/)
  })

  test('a definition may be an angle, unless it could be taken for radians', () => {
    const definitions = { alpha: '0.1 rad' }
    expect(validateCase({ ...TUBE, definitions }).definitions.alpha).toBeCloseTo(5.729578, 6)
    expect(() => validateCase({ ...withState({ mach: 'cos(alpha)' }), definitions })).toThrow(/take radians/)
  })

  test('names and titles stay as they are', () => {
    const names = { '2 m': '3 mm', size: '5 in' }
    expect(validateCase({ ...TUBE, title: '2 bar', mesh: { ...TUBE.mesh, names } })).toMatchObject({
      title: '2 bar',
      mesh: { names },
    })
  })

  test('a length in the mesh means the same at any scale', () => {
    for (const scale of [undefined, 0.001, '1 in']) {
      const { points } = setUp({ ...TUBE, mesh: { interval: [0, '2 ft'], cells: 4, scale } }).problem.mesh
      expect(points.at(-1)).toBeCloseTo(0.6096, 12)
    }
  })
})

test('a case in psi and °F gives the results of its SI twin, and plain SI in its files', () => {
  const folder = temporaryFolder()
  const [psi, rankine] = [(0.45359237 * 9.80665) / 0.0254 ** 2, 5 / 9]
  const twin = (pressure, temperature, length, end, view) => ({
    units: 'SI',
    mesh: { interval: [0, length(40)], cells: 100 },
    initial: [
      { mach: 0, pressure: pressure(14.7), temperature: temperature(70) },
      { where: `x < ${length(10)}`, mach: 0, pressure: pressure(150), temperature: temperature(400) },
    ],
    boundaries: { left: { type: 'wall' }, right: { type: 'outflow', pressure: pressure(14.7) } },
    view,
    time: { end, frames: 2 },
  })
  const [imperial, si] = [
    twin(
      (p) => `${p} psi`,
      (t) => `${t} °F`,
      (x) => `${x} in`,
      '1.6 ms',
      { units: { pressure: 'psi', length: 'in' } },
    ),
    twin(
      (p) => p * psi,
      (t) => (t + 459.67) * rankine,
      (x) => x * 0.0254,
      0.0016,
    ),
  ].map((document, i) => {
    writeFileSync(join(folder, `${i}.json`), JSON.stringify(document))
    expect(commandLine(folder, ['run', `${i}.json`, '--out', `run${i}`]).status).toBe(0)
    expect(commandLine(folder, ['export', `run${i}`, '--format', 'csv', '--out', `${i}.csv`]).stderr).toBe('')
    return readFileSync(join(folder, `${i}.csv`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','))
  })
  expect(imperial[0]).toEqual(si[0])
  expect(Number(si[1][si[0].indexOf('pressure')])).toBeGreaterThan(5e4)
  imperial
    .slice(1)
    .forEach((row, i) =>
      row.forEach((cell, k) => expect(Math.abs(cell - si[i + 1][k])).toBeLessThan(1e-9 * (1 + Math.abs(cell)))),
    )
})

describe('gases', () => {
  test.each([
    ['air', 347.2],
    ['He', 1019.1],
    ['ARGON', 322.6],
    ['CO₂', 270.3],
    ['carbon-dioxide', 270.3],
    ['hydrogen', 1318.5],
    ['nitrogen', 353.1],
    ['sulphur hexafluoride', 136.7],
  ])('sound in %s at 300 K goes at %d m/s', (name, speed) => {
    const { gamma, gasConstant } = gasOf(validateCase({ ...TUBE, gas: { name } }))
    expectWithin(Math.sqrt(gamma * gasConstant * 300), speed, 1e-3)
  })

  test('the default is air in SI alone, and no second gas passes for it', () => {
    expectWithin(stateAt(TUBE).density, 1.225, 1e-5)
    expect(gasOf(validateCase({ ...TUBE, units: undefined })).gasConstant).toBe(1)
    expect(
      gasOf(validateCase({ ...TUBE, gases: { room: {}, Helium: {} } })).components.map(({ gamma }) => gamma),
    ).toEqual([1.4, 5 / 3])
    expect(() => validateCase({ ...TUBE, gases: { air: {}, freon: {} } })).toThrow(/gases.freon is not a known gas/)
    expect(() => validateCase({ ...TUBE, gas: { name: 'helum' } })).toThrow(/did you mean "helium"/)
  })

  test('renaming a gas, or turning units off, leaves its constants', () => {
    const constantsOf = (spec) =>
      gasOf(validateCase(spec)).components.map(({ gamma, gasConstant }) => [gamma, gasConstant])
    const both = { ...TUBE, gases: { air: {}, helium: {} } }
    for (const edits of [withGasRenamed(both, 'helium', 'driver'), withUnits(both, false)])
      expect(constantsOf(applied(both, edits))).toEqual(constantsOf(both))
    expect(constantsOf(applied(TUBE, withGasAdded(TUBE)))).toEqual(constantsOf(both))
  })

  test('air above 2,000 K is warned of, and no other gas', () => {
    const hot = { ...TUBE, initial: [AIR, { where: 'x < 0.1', mach: 0, pressure: '10 bar', temperature: 2500 }] }
    expect(checksOf(hot)).toEqual(['hot-gas'])
    expect(checksOf({ ...hot, gas: { name: 'argon' } })).toEqual([])
    expect(
      checksOf({
        ...hot,
        units: undefined,
        gas: { name: 'air' },
        initial: [AIR, { ...hot.initial[1], pressure: 1e6 }],
      }),
    ).toEqual([])
  })
})

test('air that is hot only in the middle of a run is warned of at its end', () => {
  // Behind a shock of Mach 5 the air is at 1,671 K, and once that is reflected at 3,423 K. By the end it has expanded.
  const folder = temporaryFolder()
  const document = {
    ...TUBE,
    mesh: { interval: [0, 1], cells: 100 },
    initial: [AIR, { where: '0.5 < x < 0.9', shock: { mach: 5 } }],
    boundaries: { left: { type: 'outflow' }, right: { type: 'wall' } },
    time: { end: '1.5 ms' },
  }
  writeFileSync(join(folder, 'case.json'), JSON.stringify(document))
  const { checks } = JSON.parse(commandLine(folder, ['run', 'case.json', '--out', 'run', '--json']).stdout)
  expect(checksOf(document)).toEqual([])
  expect(idsOf({ checks })).toEqual(['hot-gas'])
  expect(Number(/reaches (\d+) K/.exec(checks[0].text)[1])).toBeGreaterThan(0.98 * 3423)
})

describe('the standard atmosphere', () => {
  // The bases of the layers, from the U.S. Standard Atmosphere of 1976.
  test.each([
    [0, 101325, 288.15],
    [5000, 54019.9, 255.65],
    [11000, 22632.1, 216.65],
    [20000, 5474.89, 216.65],
    [32000, 868.019, 228.65],
    [47000, 110.906, 270.65],
    [71000, 3.95642, 214.65],
    [-1000, 113929, 294.65],
  ])('at %d m', (altitude, pressure, temperature) => {
    expectWithin(atmosphereAt(altitude).pressure, pressure, 2e-5)
    expect(atmosphereAt(altitude).temperature).toBeCloseTo(temperature, 9)
  })

  test('gives a stream its density and speed', () => {
    const { density, velocityX } = stateAt({ ...TUBE, initial: [{ mach: 0.8, altitude: '36089 ft' }] })
    expectWithin(density, 0.36392, 1e-4)
    expectWithin(velocityX, 0.8 * 295.07, 1e-4)
    expect(() => setUp({ ...TUBE, initial: [{ mach: 0, altitude: '100 km' }] })).toThrow(/from -2 km to 80 km/)
    expect(() => setUp(withState({ altitude: 0 }))).toThrow(/together with "altitude"/)
    expect(() => setUp({ ...TUBE, units: undefined, initial: [{ mach: 0, altitude: 0 }] })).toThrow(/"units"/)
  })
})

describe('the gas behind a shock', () => {
  test('is that of the tables, in any direction and in a gas that moves', () => {
    const ahead = { density: 1.4, velocity: [0.3, 0], pressure: 1 }
    const state = stateAt(
      { mesh: square(8), initial: [ahead, { where: 'x < 0.6', shock: { mach: 10, angle: -30 } }] },
      0.5,
      0.5,
    )
    // Woodward and Colella's double Mach reflection.
    const expected = { density: 8, pressure: 116.5, velocityX: 0.3 + 8.25 * Math.sqrt(0.75), velocityY: -4.125 }
    for (const [key, value] of Object.entries(expected)) expect(state[key]).toBeCloseTo(value, 10)
  })

  test.each([
    [{ mach: 2 }, 'x < 0.2', 0.2, 1],
    [{ mach: 2, angle: 180 }, 'x > 0.8', 0.8, -1],
  ])('%j moves at its Mach number, and leaves no other wave', (shock, where, start, sign) => {
    const { cells } = solve({
      ...TUBE,
      gas: { name: 'helium' },
      initial: [AIR, { where, shock }],
      boundaries: { [sign > 0 ? 'left' : 'right']: { type: 'inflow', shock }, '*': { type: 'wall' } },
      time: { end: '0.25 ms' },
    })
    const front = start + sign * 2 * Math.sqrt((5 / 3) * 2077.26 * 288.15) * 0.25e-3
    for (const {
      centroid: [x],
      pressure,
    } of cells)
      if (Math.abs(x - front) > 0.04) expectWithin(pressure, sign * (front - x) > 0 ? 4.75 * 101325 : 101325, 0.02)
  })

  test('needs a gas to run into, and to be faster than sound', () => {
    expect(() => setUp({ ...TUBE, initial: [{ shock: { mach: 2 } }] })).toThrow(/first initial entry/)
    expect(() => setUp({ ...TUBE, initial: [AIR, { where: 'x < 0.5', shock: { mach: 0.5 } }] })).toThrow(/1 or more/)
    expect(() => setUp({ ...TUBE, initial: [AIR, { shock: { mach: 2 }, pressure: 1 }] })).toThrow(
      /together with "shock"/,
    )
  })
})

describe('a boundary that follows a table', () => {
  function caseWith(csv, condition, changes = {}) {
    const folder = temporaryFolder()
    writeFileSync(join(folder, 'trace.csv'), csv)
    writeFileSync(
      join(folder, 'case.json'),
      JSON.stringify({ ...TUBE, boundaries: { left: condition, '*': { type: 'outflow' } }, ...changes }),
    )
    return CaseFile.read(join(folder, 'case.json')).parse()
  }
  const outlet = (column) => ({ type: 'outflow', pressure: { table: 'trace.csv', column } })
  const pressuresOf = (spec, times) => {
    const { condition } = setUp(spec).problem.patches.find(({ name }) => name === 'left')
    return times.map((time) => condition.pressure(0, 0, time))
  }

  test.each([
    ['plain', 't,p\n0,1e5\n0.001,2e5\n', 'p'],
    ['with units', 't (ms),T [K],p [bar]\n0,300,1\n1,300,2\n', 'p'],
    ['by its whole heading', 't (ms),p [bar]\n0,1\n1,2\n', 'p [bar]'],
    ['with a line of units', 'Time;P\r\nms;kPa\r\n0,0;100\r\n1,0;200\r\n', 'p'],
    ['with a line of units in brackets', 't p\n[ms] [kPa]\n0 100\n1 200\n', 'p'],
    ['with units after an underscore', 't_ms\tp_bar\n0\t1\n0.5\t\n1\t2\n', undefined],
    ['backwards', '\ufeffT,p\n0.001,2e5\n0,1e5\n', 'P'],
  ])('is read %s', (_, csv, column) => {
    const pressures = pressuresOf(caseWith(csv, outlet(column)), [-1, 0.00025, 0.001, 1])
    ;[1e5, 1.25e5, 2e5, 2e5].forEach((expected, i) => expect(pressures[i]).toBeCloseTo(expected, 6))
  })

  test.each([
    ['s,p\n0,1\n1,2\n', 'p', /headed "s"; head it t, x or y/],
    ['0,1\n1,2\n', undefined, /head it t, x or y/],
    ['t,p\n0,1\n1,2\n', 'pressure', /no column "pressure"/],
    ['t,p,q\n0,1,1\n1,2,2\n', undefined, /add "column"/],
    ['t,p (K)\n0,1\n1,2\n', 'p', /unit of temperature/],
    ['t,p\n0,1\n2,2\n1,2\n3,2\n', 'p', /turns back at t = 1/],
    ['t,p\n0,1\n1,-2\n', 'p', /is -2 at t = 1 in its table/],
    ['y,p\n0,1\n1,2\n', 'p', /1D case has no y/],
    ['t,p,p\n0,1,1\n1,2,2\n', 'p', /two columns are headed "p"/],
  ])('%j is refused', (csv, column, message) => expect(() => setUp(caseWith(csv, outlet(column)))).toThrow(message))

  test('a pressure trace travels down a tube as sound', () => {
    const pulse = (ms) => 100 * Math.exp(-(((ms - 0.8) / 0.25) ** 2))
    const rows = Array.from({ length: 201 }, (_, i) => `${i / 100},${101325 + pulse(i / 100)}`)
    const { cells } = solve(caseWith(['t (ms),p', ...rows].join('\n'), outlet('p'), { time: { end: '2 ms' } }))
    for (const { centroid, pressure } of cells)
      expect(Math.abs(pressure - 101325 - pulse(2 - (1000 * centroid[0]) / 340.294))).toBeLessThan(3)
  })

  test('a profile along an inlet is carried downstream', () => {
    const stream = { velocity: [900, 0], pressure: 1e5 }
    const inlet = { type: 'inflow', ...stream, temperature: { table: 'trace.csv' } }
    const changes = { mesh: square(400), initial: [{ ...stream, temperature: 300 }], time: { end: '3 ms' } }
    const spec = caseWith('y (mm),T (°C)\n0,0\n1000,100\n', inlet, changes)
    for (const { centroid, pressure, density } of solve(spec).cells)
      expectWithin(pressure / density / 287.053, 273.15 + 100 * centroid[1], 3e-3)
    expect(checksOf(spec)).toEqual([])
    for (const csv of ['y,T\n0,300\n1000,400\n', 'y,T\n0,300\n0.1,400\n', 't,T\n0,300\n3,400\n'])
      expect(checksOf(caseWith(csv, inlet, changes)), csv).toEqual(['table-range'])
  })
})

describe('a figure', () => {
  const document = {
    units: 'SI',
    mesh: { ...square(200), scale: 0.2 },
    initial: [{ mach: 0, pressure: '1 bar + 2 bar*x/200 mm', temperature: 300 }],
  }
  const svgOf = (name, view, units = 'SI') => {
    const frame = { ...initialFrame(document), time: 4e-4, units: units ?? undefined }
    return drawFigure(name, { title: '', frame, timeline: NO_TIMELINE }, view).svg
  }
  const wordsIn = (svg) => [...serialize(svg).matchAll(/>([^<]+)</g)].map(([, words]) => words)

  test('carries units with a prefix that suits, or those that are chosen, or none', () => {
    expect(wordsIn(svgOf('field', { field: 'pressure' }))).toEqual(
      expect.arrayContaining(['x (mm)', 'y (mm)', 'Pressure (kPa)', '240', 'Test · t = 400 µs']),
    )
    const units = { pressure: 'psi', length: 'in' }
    expect(wordsIn(svgOf('field', { field: 'pressure', units }))).toEqual(
      expect.arrayContaining(['x (in)', 'Pressure (psi)', '40']),
    )
    expect(wordsIn(svgOf('field', { field: 'pressure' }, null))).toEqual(
      expect.arrayContaining(['x', 'Pressure', '240000']),
    )
  })

  test('has a labelled contour where the field has that value', () => {
    const view = {
      field: 'pressure',
      contours: true,
      contourLabels: true,
      contourValues: { pressure: [2e5] },
      units: { pressure: 'bar' },
    }
    const svg = serialize(svgOf('field', view))
    const [, middle, label] = /data-layer="contour-label".*?<text x="([\d.]+)"[^>]*>([^<]+)</.exec(svg)
    const [, tick] = /<text x="([\d.]+)"[^>]*middle">100</.exec(svg)
    expect(label).toBe('2')
    expect(Math.abs(middle - tick)).toBeLessThan(8)
  })
})
