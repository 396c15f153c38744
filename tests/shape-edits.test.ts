import { expect, test } from 'vitest'
import { editCase } from '../src/case/edit'
import { meshGeometry } from '../src/case/geometry'
import { changesBetween, moved, withCornerAt, withNewCorner, withoutCorner } from '../src/case/shape-edits'
import { sidePaths } from '../src/case/sides'
import { totalSize } from '../src/mesh/mesh'
import { pointsOf } from '../src/mesh/mesher/curves'
import { areaOf } from '../src/mesh/mesher/shapes'
import { corners, edgesOf } from './shape-support'
import { expectWithin } from './support'

const ringOf = (shape) => sidePaths(shape, [], new Set()).flatMap(pointsOf)
const [HALF_DISC, PARABOLA] = [Math.PI / 2, 4 / 3]
const table = Array.from({ length: 41 }, (_, i) => [i / 20, 2 - (i / 20 - 1) ** 2])
const roofed = (roof) => ({ polygon: corners(0, 0, 2, 0, 2, 1, 0, 1), sides: { 3: roof } })

test.each([
  ['an arc', { radius: 1 }, HALF_DISC],
  ['a formula', { y: '2 - (x - 1)^2' }, PARABOLA],
  ['a table', { points: table }, PARABOLA],
])('%s keeps its shape and its name as corners come and go, and when it is moved', (_, roof, area) => {
  const halved = withNewCorner(withNewCorner(roofed(roof), 2, true), 0, true)
  expect(halved.names).toEqual(['side-1', 'side-1', 'side-2', 'side-3', 'side-3', 'side-4'])
  const joined = withoutCorner(withoutCorner(halved, 4, true), 1, true)
  expect(joined.names).toEqual(['side-1', 'side-2', 'side-3', 'side-4'])
  for (const shape of [halved, joined, moved(halved, [0.1, -3])]) expectWithin(areaOf(ringOf(shape)), 2 + area, 1e-5)
})

test('removing the first corner renumbers the curves', () => {
  expect(withoutCorner({ ...roofed({ radius: 1 }), names: ['a', 'b', 'c', 'd'] }, 0, true)).toEqual({
    polygon: corners(2, 0, 2, 1, 0, 1),
    names: ['b', 'c', 'a'],
    sides: { 2: { radius: 1 } },
  })
})

test('a dragged corner keeps an arc’s angle, slides along a formula, and cannot land on another', () => {
  expect(withCornerAt(roofed({ radius: 1 }), 2, [4, 1]).sides[3]).toEqual({ arc: [2, 3] })
  expect(withCornerAt(roofed({ y: '2 - (x - 1)^2' }), 2, [1.5, 9]).polygon[2]).toEqual([1.5, 1.75])
  expect(withCornerAt(roofed({}), 3, [0, 0])).toBeUndefined()
  expect(withCornerAt({ rectangle: corners(0, 0, 2, 1) }, 1, [-1, 0.5]).rectangle).toEqual(corners(-1, 0.5, 0, 1))
})

test('an edit leaves the text of what it does not change', () => {
  const text = '{ "disc": [1, /* height */ "20 mm"], "radius": 3 }'
  const changes = changesBetween([], { disc: [1, 20], radius: 3 }, moved({ disc: [1, 20], radius: 3 }, [0.1, 0]))
  expect(changes.reduce((edited, change) => editCase(edited, ...change), text)).toBe(text.replace('[1,', '[1.1,'))
})

test('an obstacle that stands on a slanted wall leaves no sliver under it', () => {
  const wedge = corners(1, 0.33333333334, 2, 0.66666666667, 2, 1.5)
  const mesh = meshGeometry({
    domain: { polygon: corners(0, 0, 3, 1, 3, 2, 0, 2) },
    holes: [{ polygon: wedge }],
    size: 0.3,
  })
  expectWithin(totalSize(mesh), 4.5 - 5 / 12, 1e-9)
  // The tip is a knife's edge, where the hole's size of 0.058 is cut to three tenths.
  expect(Math.min(...edgesOf(mesh, 'body'))).toBeGreaterThan(0.3 * 0.058)
})
