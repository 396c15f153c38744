import { expect, test } from 'vitest'
import { MeshDraft } from '../src/mesh/draft'
import { intervalMesh, rectangleMesh } from '../src/mesh/generators'
import { locatorOf } from '../src/mesh/locate'
import { cellCount, cellSize, coordinateAt, NO_SIDE, sideVertices, totalSize, vertexPoint } from '../src/mesh/mesh'
import { closeSeams } from '../src/mesh/periodic'
import { repairedMesh } from '../src/mesh/repair'
import { boundarySides } from '../src/mesh/topology'

function repair(points, cells, groups = {}) {
  const draft = new MeshDraft('test')
  points.forEach(([x, y, z = 0], i) => draft.addNode(i, x, y, z))
  cells.forEach((corners, i) => draft.addCell(i, ...corners))
  for (const [name, ends] of Object.entries(groups)) draft.group(name).ends.push(...ends)
  return repairedMesh(draft)
}

test.each([
  [1, 1, 20000],
  [4, 1, 3000],
  [1, 30, 500],
  [1000, 1, 400],
  [1e-6, 2e-6, 1000],
])('a %d by %d rectangle gets about %d triangles', (width, height, count) => {
  const mesh = rectangleMesh(
    [
      [-width, 0],
      [0, height],
    ],
    count,
  )
  expect(Math.abs(cellCount(mesh) / count - 1)).toBeLessThan(0.1)
  expect(totalSize(mesh) / (width * height)).toBeCloseTo(1, 11)
  expect(Math.min(...Array.from({ length: cellCount(mesh) }, (_, cell) => cellSize(mesh, cell)))).toBeGreaterThan(0)
  expect(mesh.boundaries.flatMap(({ sides }) => [...sides]).sort()).toEqual(boundarySides(mesh.opposite).sort())
  const lines = { left: [0, -width], right: [0, 0], bottom: [1, 0], top: [1, height] }
  for (const { name, sides } of mesh.boundaries) {
    const [axis, place] = lines[name]
    expect(
      new Set([...sides].flatMap((side) => sideVertices(mesh, side).map((v) => vertexPoint(mesh, v)[axis]))),
    ).toEqual(new Set([place]))
  }
})

test('a rectangle that is periodic both ways is a torus', () => {
  const mesh = rectangleMesh(
    [
      [0, 0],
      [2, 1],
    ],
    300,
  )
  const [left, right, bottom, top] = mesh.boundaries
  const { opposite, vertexCount } = closeSeams(mesh, [
    [left, right],
    [top, bottom],
  ])
  expect(opposite).not.toContain(NO_SIDE)
  // Euler: V − E + F = 0, with E = 3F/2.
  expect(vertexCount).toBe(cellCount(mesh) / 2)
})

test('boundaries that are no copies of one another cannot be periodic', () => {
  const { mesh } = repair(
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    [[0, 1, 2, 3]],
    { a: [0, 1], b: [1, 2] },
  )
  expect(() => closeSeams(mesh, [mesh.boundaries])).toThrow(/"a" and "b" cannot be periodic.*no partner/)
})

test('a quadrangle with a dent is cut through the dent, though that diagonal is longer', () => {
  const { mesh } = repair(
    [
      [0, 0],
      [10, -1],
      [9, 0],
      [10, 1],
    ],
    [[0, 1, 2, 3]],
  )
  expect([cellSize(mesh, 0), cellSize(mesh, 1)]).toEqual([4.5, 4.5])
})

test('a tagged seam stays as a thin wall', () => {
  const points = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
    [1, 1],
  ]
  const { mesh } = repair(
    points,
    [
      [0, 1, 2],
      [4, 5, 3],
    ],
    { plate: [0, 2, 4, 5] },
  )
  expect(mesh.boundaries.map(({ name, sides }) => [name, sides.length])).toEqual([
    ['plate', 2],
    ['untagged', 4],
  ])
})

test('tagged edges inside the mesh are reported', () => {
  const { warnings } = repair(
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    [
      [0, 1, 2],
      [0, 2, 3],
    ],
    { cut: [0, 2] },
  )
  expect(warnings).toEqual([expect.stringMatching(/"cut" has 1 edge inside/)])
})

test.each([
  [
    'folded cells',
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 2],
    ],
    [
      [0, 1, 2],
      [0, 1, 3],
    ],
    /cells 0 and 1 overlap/,
  ],
  [
    'an edge of three cells',
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 2],
      [0, -1],
    ],
    [
      [0, 1, 2],
      [0, 1, 3],
      [1, 0, 4],
    ],
    /three cells \(0, 1 and 2\)/,
  ],
  [
    'a bent surface',
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1, 0.5],
    ],
    [
      [0, 1, 2],
      [0, 2, 3],
    ],
    /surface in 3D/,
  ],
])('%s are refused', (_, points, cells, cause) => {
  expect(() => repair(points, cells)).toThrow(cause)
})

test('points are located inside, on the outline, and not outside', () => {
  const mesh = rectangleMesh(
    [
      [0, 0],
      [1e-6, 1e-6],
    ],
    200,
  )
  const locator = locatorOf(mesh)
  for (const point of [
    [3.3e-7, 7.1e-7],
    [0, 0],
    [1e-6, 4.5e-7],
  ]) {
    const { cell, barycentric } = locator.locate(...point)
    point.forEach((coordinate, axis) => expect(coordinateAt(mesh, cell, barycentric, axis)).toBeCloseTo(coordinate, 20))
  }
  expect(locator.locate(1.001e-6, 5e-7)).toBeUndefined()
  expect(locatorOf(intervalMesh([0, 1], 10)).locate(0.25).cell).toBe(2)
})
