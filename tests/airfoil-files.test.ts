import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { airfoilMesh } from '../src/case/starter'
import { readAirfoil } from '../src/formats/airfoil'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { summarizeMesh } from '../src/mesh/summary'
import { isAirfoilFile, readAirfoilFile } from '../src/storage/mesh-file'
import { folderWith } from './mesh-support'
import { fixture, gas, setUp } from './support'

/** The section as a hole in a box. */
function meshed(airfoil, placement = {}) {
  const geometry = {
    domain: {
      rectangle: [
        [-1, -1],
        [2, 1],
      ],
    },
    holes: [{ airfoil, ...placement }],
    size: 0.5,
  }
  const { size, warnings, cells } = summarizeMesh(setUp({ mesh: { geometry }, initial: [gas(1, 0, 0, 1)] }).source)
  return { area: 6 - size, notes: warnings.join(), cells }
}

test.each(readdirSync(fixture('reported/airfoils')))('%s is the NACA 0012', (name) => {
  const path = fixture(`reported/airfoils/${name}`)
  const [section] = airfoilMesh(readAirfoilFile(path)).geometry.holes.map(({ airfoil }) => airfoil)
  const [nose, tail] = [Math.min, Math.max].map((pick) => pick(...section.map(([x]) => x)))
  const selig = readAirfoilFile(fixture('reported/airfoils/selig.dat'))
  expect(section).toHaveLength(selig.length)
  section.forEach(([x, y], i) =>
    expect(Math.hypot((x - nose) / (tail - nose) - selig[i][0], y / (tail - nose) - selig[i][1])).toBeLessThan(1e-5),
  )
  // The integral of the section's formula.
  expect(meshed(readAirfoilFile(path))).toMatchObject({ area: expect.closeTo(0.0817, 3), notes: '' })
  expect(isAirfoilFile(path)).toBe(true)
})

describe.each([
  ['sharp', 0],
  ['blunt', 2],
])('a %s section in millimetres', (_, base) => {
  const xs = [0, 2, 10, 30, 60, 90, 100]
  const upper = [0, 3, 6, 8, 6, 2 + base, base].map((y, i) => [xs[i], y])
  const lower = [0, -2, -3, -3, -2, -1, 0].map((y, i) => [xs[i], y])
  const selig = [...upper.toReversed(), ...lower.slice(1)]
  const lines = (points, row = (point) => point.join(' ')) => `${points.map(row).join('\n')}\n`
  const once = (points) => points.filter((point, i) => String(point) !== String(points[i - 1]))

  test.each([
    ['from the nose, over the top', lines(once([...upper, ...lower.toReversed()]))],
    ['from the nose, underneath, and left open', lines(once([...lower, ...upper.toReversed()]).slice(0, -1))],
    ['as two surfaces from the nose, with no counts', lines([...upper, ...lower])],
    ['as two surfaces from the tail', lines([...upper.toReversed(), ...lower.toReversed()])],
    ['under headings', `Upper surface\nx y\n${lines(upper)}Lower surface\nx y\n${lines(lower)}`],
    ['with each surface’s count', `7\n${lines(upper)}7\n${lines(lower)}`],
    ['with a z', `13\n${lines(selig, ([x, y]) => `${x}\t${y}\t25.5`)}`],
    ['in the x–z plane', lines(selig, ([x, y]) => `${x},0,${y}`)],
    ['with numbered points', `#Group Point X Y Z\n${lines(selig, ([x, y], i) => `1 ${i + 1} ${x} ${y} 0`)}1 0\n`],
    ['with a pressure', lines(selig, ([x, y]) => `${x} ${y} ${1 - y / 3}`)],
    ['with one x for both surfaces', `x;top;bottom\n${lines(upper, ([x, y], i) => `${x};${y};${lower[i][1]}`)}`],
    ['with counts and a z', `Wing\n7. 7.\n${lines([...upper, ...lower], ([x, y]) => `${x} ${y} 0.0`)}`],
    ['under the box of MSES', `Wing\n-2.0 3.0 -2.5 3.5\n${lines(selig)}`],
    [
      'under settings',
      `Name,Wing 2\nChord (mm),100\nRe,Mach\n1e6,0.3\n,\nX,Y\n${lines(selig, (point) => `"${point.join('","')}",`)}`,
    ],
    ['with decimal commas', lines(selig, ([x, y]) => `${x},0\t${y},0`)],
  ])('is read %s', (_, text) => expect(once(readAirfoil(Buffer.from(text)))).toEqual(selig))

  test.each([
    `${lines(selig)}999.0 999.0\n${lines(selig)}`,
    `Main\n${lines(selig)}Flap\n${lines(selig)}`,
    lines([...selig, ...selig.map(([x, y]) => [95 + x / 4, y / 4 - 9])]),
  ])('is refused beside a second outline (%#)', (text) =>
    expect(() => readAirfoil(Buffer.from(text))).toThrow(/a file of its own|once around|counts are wrong/),
  )
})

test('a mesh whose name ends in .dat is not taken for an airfoil', () => {
  const at = folderWith({
    'grid.dat': '1\n3 2\n0 1\n2 0\n1 2\n0 0\n0 1\n1 1\n',
    'job.dat': 'BEGIN BULK\nGRID,1,,0.,0.,0.\n',
  })
  expect(['grid.dat', 'job.dat'].map((name) => isAirfoilFile(at(name)))).toEqual([false, false])
})

describe('a trailing edge', () => {
  /** Cambered, and with a cusp. `flaw` is added to its thickness. */
  function cusped(flaw, digits = 5) {
    return Array.from({ length: 61 }, (_, i) => {
      const x = (1 + Math.cos((Math.PI * i) / 30)) / 2
      const half = 0.18 * Math.sqrt(x) * (1 - x) ** 2.5 + flaw(x) / 2
      return [x, 0.16 * x * (1 - x) + Math.sign(30 - i) * half].map((value) => Number(value.toFixed(digits)))
    })
  }
  // Twice 0.18 times Euler's beta function of 3/2 and 7/2.
  const AREA = (0.36 * 5 * Math.PI) / 128

  test.each([
    ['touches, by rounding', cusped(() => 0, 4)],
    ['crosses just before its end', cusped((x) => (x > 0.97 && x < 1 ? -3e-4 : 0))],
    ['ends crossed', cusped((x) => (x > 0.9 ? -0.01 * (x - 0.9) : 0))],
    ['is blunt, and pinched before its base', cusped((x) => (x === 1 ? 0.002 : x > 0.96 ? -2e-4 : 0))],
  ])('that %s is mended, and that is said', (_, section) => {
    for (const [points, placement, scale] of [
      [section, {}, 1],
      [section.toReversed(), { angle: 25, chord: 0.5 }, 4],
    ]) {
      const { area, notes, cells } = meshed(points, placement)
      expect(notes).toMatch(/"airfoil" touch or cross at the trailing edge.*0\.\d+ % of the chord/)
      expect((scale * area) / AREA).toBeCloseTo(1, 1.7)
      expect(cells).toBeLessThan(20_000)
    }
  })

  test('that is sound is left alone, and one that crosses deeply is refused', () => {
    expect(meshed(nacaSection('4406')).notes).toBe('')
    expect(() => meshed(cusped((x) => (x > 0.8 && x < 1 ? -0.02 : 0)))).toThrow(/crosses itself/)
  })
})
