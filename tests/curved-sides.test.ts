import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readContour } from '../src/formats/contour'
import { cellCount, totalSize } from '../src/mesh/mesh'
import { CaseFile, meshOf } from '../src/storage/case-file'
import { validateCase } from '../src/case/parse'
import { corners, edgesOf, largest, lengthOf, nodesOn } from './shape-support'
import { expectWithin, gas, temporaryFolder } from './support'

const { PI, cos, hypot, sqrt } = Math
const REST = { initial: [gas(1, 0, 0, 1)], boundaries: { '*': { type: 'wall' } }, time: { end: 1 } }
const load = (geometry, settings = {}) => meshOf(validateCase({ ...REST, mesh: { geometry, ...settings } }))
/** From x = 0 to 3, under the third side. */
const duct = (top, [left, right] = [1, 1], size = 0.2) => ({
  domain: { polygon: corners(0, 0, 3, 0, 3, right, 0, left), names: ['floor', 'out', 'top', 'in'], sides: { 3: top } },
  size,
})
const missOf = (mesh, height) => largest(nodesOn(mesh, 'top').map(([x, y]) => y - height(x)))
const wave = (x) => 0.75 + 0.25 * cos((2 * PI * x) / 3)
const tableOf = (height, count) =>
  Array.from({ length: count + 1 }, (_, i) => [(3 * i) / count, height((3 * i) / count)])

describe('an arc', () => {
  test.each([{ arc: [1.5, 0.5] }, { radius: -2.5 }])('%j has its nodes on the circle', (top) => {
    const { mesh } = load(duct(top, [1, 1], 0.1))
    expect(missOf(mesh, (x) => 3 - sqrt(6.25 - (x - 1.5) ** 2))).toBeLessThan(2e-6)
    expectWithin(totalSize(mesh), 3 - (6.25 * Math.asin(0.6) - 3), 1e-3)
  })

  test('makes a lens of two corners', () => {
    const lens = { polygon: corners(1, 0.5, 2, 0.5), sides: { 1: { radius: 1 }, 2: { radius: 1 } } }
    expectWithin(lengthOf(load({ ...duct({}), holes: [lens] }).mesh, 'body'), (2 * PI) / 3, 2e-4)
  })
})

describe('a formula', () => {
  const top = { y: '0.75 + 0.25*cos(2*pi*x/3)' }

  test('has the nodes on it, and the area under it', () => {
    const { mesh, warnings } = load(duct(top))
    expect(missOf(mesh, wave)).toBeLessThan(1e-6)
    expectWithin(totalSize(mesh), 2.25, 1e-3)
    expect(warnings).toEqual([])
  })

  test('is still followed after cells, refine and scale', () => {
    const { mesh } = load(duct(top), { cells: 600, refine: 1, scale: 0.001 })
    expectWithin(cellCount(mesh), 2400, 0.1)
    // Straight halves would miss by 1e-6.
    expect(missOf(mesh, (x) => wave(1000 * x) / 1000)).toBeLessThan(2e-7)
  })

  test('gets shorter edges at a tight throat, or as its own size says', () => {
    const { mesh } = load(duct({ y: '1 - 0.5*exp(-20*(x - 1.5)^2)' }))
    const throat = edgesOf(mesh, 'top').filter((_, i) => nodesOn(mesh, 'top')[i][1] < 0.52)
    expect(largest(throat)).toBeLessThan(0.04)
    expect(largest(edgesOf(load(duct({ ...top, size: 0.05 })).mesh, 'top'))).toBeLessThan(0.052)
  })

  test('keeps a kink', () => {
    const { mesh } = load(duct({ y: 'max(1 - 0.1*x, 0.7 + 0.17*x)' }, [1, 1.21]))
    expect(Math.min(...nodesOn(mesh, 'top').map(([x]) => Math.abs(x - 1 / 0.9)))).toBeLessThan(1e-9)
  })

  test('may stand upright at its ends', () => {
    const hole = { polygon: corners(0.2, 0, 0.8, 0), sides: { 2: { y: 'sqrt(0.09 - (x - 0.5)^2)' } } }
    const { mesh } = load({ ...duct({}), holes: [hole] })
    expect(largest(nodesOn(mesh, 'body').map(([x, y]) => hypot(x - 0.5, y) - 0.3))).toBeLessThan(1e-6)
  })

  test('moves a corner that was rounded, and says so', () => {
    const { mesh, warnings } = load(duct({ y: '1 + x/9' }, [1, 1.333]))
    expectWithin(totalSize(mesh), 3.5, 1e-12)
    expect(warnings).toEqual([expect.stringContaining('moved to (3, 1.333333)')])
  })
})

describe('a table', () => {
  test('is smooth between its points, in either direction', () => {
    const points = tableOf(wave, 30)
    for (const given of [points, [...points].reverse()])
      expect(missOf(load(duct({ points: given })).mesh, wave)).toBeLessThan(1e-4)
  })

  test('keeps the corners and the straight runs of a conical nozzle', () => {
    expectWithin(totalSize(load(duct({ points: corners(0, 1, 1, 1, 2, 0.7, 3, 1.2) }, [1, 1.2])).mesh), 2.8, 1e-12)
    const [slope, reach] = [Math.tan(PI / 12), 0.5 * Math.sin(PI / 12)]
    const cone = (x) => {
      const near = Math.min(reach, Math.abs(x - 1.5))
      return 1 - sqrt(0.25 - near ** 2) + slope * (Math.abs(x - 1.5) - near)
    }
    const places = [0, ...Array.from({ length: 11 }, (_, i) => 1.5 + reach * (i / 5 - 1)), 3]
    const { mesh } = load(duct({ points: places.map((x) => [x, cone(x)]) }, [cone(0), cone(3)]))
    expect(missOf(mesh, cone)).toBeLessThan(1e-5)
  })

  test('with few decimals gives no finer mesh than its curve', () => {
    const { mesh } = load(duct({ points: tableOf((x) => Number(wave(x).toFixed(3)), 600) }))
    expect(missOf(mesh, wave)).toBeLessThan(1e-3)
    expect(cellCount(mesh)).toBeLessThan(1.5 * cellCount(load(duct({ points: tableOf(wave, 600) })).mesh))
  })

  test('that is coarse is reported, and can be left unsmoothed', () => {
    const points = corners(0, 1, 1, 0.7, 2, 0.7, 3, 1)
    expect(load(duct({ points })).warnings.join()).toContain('"smooth": false')
    expectWithin(totalSize(load(duct({ points, smooth: false })).mesh), 2.4, 1e-12)
  })

  test('is read from a file beside the case', () => {
    const folder = temporaryFolder()
    writeFileSync(
      join(folder, 'wall.txt'),
      tableOf(wave, 60)
        .map((row) => row.join('  '))
        .join('\r\n'),
    )
    writeFileSync(
      join(folder, 'case.json'),
      JSON.stringify({ ...REST, mesh: { geometry: duct({ points: 'wall.txt' }) } }),
    )
    const file = CaseFile.read(join(folder, 'case.json'))
    expect(missOf(file.loadMesh(file.parse()).mesh, wave)).toBeLessThan(1e-4)
  })

  test('takes its columns by their headings, and does not guess', () => {
    const read = (text) => readContour(Buffer.from(text))
    for (const text of [
      'r [mm];x [mm]\n1,5;0\n2;3',
      'n,x,y,Mach\n1,0,1.5,1\n2,3,2,2',
      '0 1.5 0\n3 2 0',
      'R\tZ\n1.5\t0\n2\t3',
    ])
      expect(read(text)).toEqual(corners(0, 1.5, 3, 2))
    expect(() => read('1 0 1.5\n2 3 2')).toThrow(/which of/)
    expect(() => read('x,diameter\n0,1\n3,2')).toThrow(/not a coordinate/)
    expect(() => read('x (m),y (mm)\n0,1\n3,2')).toThrow(/different units/)
    expect(() => read('x,y\n0,1\n1,\n3,2')).toThrow(/point 2 has no y/)
  })
})

test.each([
  [{ y: '1 + x/10' }, /sides.3.y ends at \(3, 1.3\), but corner 3 is at \(3, 1\)/],
  [{ points: corners(0, 1000, 3000, 1000) }, /points ends at \(3000, 1000\)/],
  [{ y: '1 + sqrt((x - 1)*(x - 2))' }, /has no value at x = (2|1.99)/],
  [{ y: '1 < x < 2 ? 0.5 : 1' }, /jumps at x = 2/],
  [{ y: '1 + 1/(x - 1)' }, /(jumps|no value) at x = 1/],
  [{ y: '1 - 2*sin(pi*x/3)' }, /crosses itself/],
  [{ y: '1 + t' }, /uses "t"/],
  [{ radius: 1 }, /at least 1.5/],
  [{ arc: [5, 1] }, /on no arc/],
  [{ arc: [1, 2], y: '1' }, /together/],
])('the side %j is refused', (top, message) => {
  expect(() => load(duct(top))).toThrow(message)
})

test('a side that the polygon lacks is refused', () => {
  const withSides = (sides) => () => load({ domain: { ...duct({}).domain, sides }, size: 1 })
  expect(withSides({ 5: { y: '1' } })).toThrow(/has 4 sides/)
  expect(withSides({ 0: { y: '1' } })).toThrow(/by its number/)
  expect(withSides({ 2: { y: '1' } })).toThrow(/same x/)
})
