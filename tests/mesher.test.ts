import { describe, expect, test } from 'vitest'
import { adaptConditions, renameBoundary } from '../src/case/conditions'
import { editCase, formatJson } from '../src/case/edit'
import { compileFormula } from '../src/case/formula'
import { parseJson } from '../src/case/parse'
import { regionFormula } from '../src/case/regions'
import { meshCase } from '../src/case/starter'
import { readMesh } from '../src/formats/read-mesh'
import { distanceBetween, nextCorner, totalSize, vertexPoint } from '../src/mesh/mesh'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { measureQuality, smallestAngle } from '../src/mesh/quality'
import { readMeshFile } from '../src/storage/mesh-file'
import { fixture, gas, isThorough, random, setUp, square, squareMesh } from './support'

const meshOf = (mesh) => setUp({ mesh, initial: [gas(1, 0, 0, 1)] }).problem.mesh
const edgeLengths = (mesh, name) =>
  Array.from(mesh.boundaries.find((boundary) => boundary.name === name).sides, (side) =>
    distanceBetween(mesh.points, mesh.cells[side], mesh.cells[nextCorner(side)]),
  )
const lengthsByName = (mesh) =>
  Object.fromEntries(
    mesh.boundaries.map(({ name }) => [
      name,
      Number(
        edgeLengths(mesh, name)
          .reduce((a, b) => a + b)
          .toPrecision(3),
      ),
    ]),
  )
const box = {
  rectangle: [
    [0, 0],
    [4, 2],
  ],
}

describe('the mesher', () => {
  test('meshes a box less a disc, at the sizes asked for', () => {
    const mesh = meshOf({
      geometry: { domain: box, holes: [{ disc: [1, 1], radius: 0.25, size: 0.02 }], size: 0.2, grading: 0.2 },
    })
    expect(totalSize(mesh)).toBeCloseTo(8 - Math.PI / 16, 3)
    expect(lengthsByName(mesh)).toEqual({ bottom: 4, right: 2, top: 4, left: 2, body: 1.57 })
    for (const length of edgeLengths(mesh, 'body')) expect(length / 0.02).toBeCloseTo(1, 1)
    for (const side of mesh.boundaries.at(-1).sides)
      expect(Math.hypot(...vertexPoint(mesh, mesh.cells[side]).map((value) => value - 1))).toBeCloseTo(0.25, 6)
    mesh.cells.forEach((vertex, corner) => {
      const [x, y] = vertexPoint(mesh, vertex)
      const wanted = Math.min(0.2, 0.02 + 0.2 * (Math.hypot(x - 1, y - 1) - 0.25))
      expect(
        Math.abs(Math.log(distanceBetween(mesh.points, vertex, mesh.cells[nextCorner(corner)]) / wanted)),
      ).toBeLessThan(Math.log(2.2))
    })
  })

  test('cuts shapes that overlap the outline, and keeps the names of sides that are in line', () => {
    const domain = {
      polygon: [
        [0, 0],
        [1, 0],
        [4, 0],
        [4, 2],
        [0, 2],
      ],
      names: ['slip', 'floor', 'outlet', 'roof', 'inlet'],
    }
    const holes = [
      { disc: [2, 0], radius: 0.5, name: 'bump' },
      {
        rectangle: [
          [3, 1.5],
          [5, 3],
        ],
        name: 'roof',
      },
    ]
    const mesh = meshOf({ geometry: { domain, holes, size: 0.2 } })
    expect(lengthsByName(mesh)).toEqual({ slip: 1, floor: 2, outlet: 1.5, roof: 4.5, inlet: 2, bump: 1.57 })
    expect(totalSize(mesh)).toBeCloseTo(7.5 - Math.PI / 8, 2)
  })

  test('gives a NACA section its area, thickness and attitude', () => {
    const mesh = meshOf({
      geometry: { domain: box, holes: [{ naca: '0012', at: [1, 1], chord: 2, angle: 10 }], size: 0.3 },
    })
    // ∫ 2 y dx of the thickness formula is 0.68088 t.
    expect((8 - totalSize(mesh)) / 4).toBeCloseTo(0.68088 * 0.12, 3)
    const [tail] = Array.from(mesh.boundaries.at(-1).sides, (side) => vertexPoint(mesh, mesh.cells[side])).sort(
      (a, b) => b[0] - a[0],
    )
    expect(tail[1]).toBeCloseTo(1 - 2 * Math.sin(Math.PI / 18), 4)
    const cambered = nacaSection('4412')
    expect(Math.max(...cambered.slice(0, 200).map(([, y], i) => (y + cambered.at(-1 - i)[1]) / 2))).toBeCloseTo(0.04, 4)
  })

  test('keeps a blunt trailing edge, and the corners of a diamond', () => {
    const diamond = [
      [1, 0.01],
      [0.75, 0.055],
      [0.5, 0.1],
      [0.25, 0.05],
      [0, 0],
      [0.25, -0.05],
      [0.5, -0.1],
      [0.75, -0.055],
      [1, -0.01],
    ]
    expect(
      8 - totalSize(meshOf({ geometry: { domain: box, holes: [{ airfoil: diamond, at: [1, 1] }], size: 0.3 } })),
    ).toBeCloseTo(0.105, 10)
  })

  test.skipIf(!isThorough)('has no angle under 25° on random geometries, at any scale', () => {
    const next = random(11)
    for (let trial = 0; trial < 12; trial++) {
      const unit = 10 ** Math.round(10 * next() - 5)
      const holes = [0, 1, 2].map((k) => {
        const [x, y, reach, size] = [0.7 + 1.3 * k, 0.6 + 0.8 * next(), 0.1 + 0.4 * next(), 0.01 + 0.2 * next()].map(
          (length) => unit * length,
        )
        const star = Array.from({ length: 5 }, (_, i) =>
          [Math.cos, Math.sin].map(
            (f, axis) => [x, y][axis] + reach * (0.7 + 0.3 * Math.cos(7 * i + trial)) * f(1.2566 * i),
          ),
        )
        return {
          size,
          ...[
            { disc: [x, y], radius: reach },
            { polygon: star },
            { naca: '2415', at: [x - reach, y], chord: 2 * reach, angle: 30 * next() },
          ][(k + trial) % 3],
        }
      })
      const domain =
        trial % 2
          ? {
              rectangle: [
                [0, 0],
                [4 * unit, 2 * unit],
              ],
            }
          : { disc: [2 * unit, unit], radius: 50 * unit }
      const mesh = meshOf({
        geometry: { domain, holes, size: (trial % 2 ? 0.4 : 10) * unit, grading: 0.15 + 0.6 * next() },
      })
      expect(measureQuality(mesh).smallestAngle).toBeGreaterThan(25)
    }
  })

  test('leaves thin triangles only where a sharp corner is narrower than a cell', () => {
    const { points, cells } = meshOf({
      geometry: {
        domain: {
          polygon: [
            [0, 0],
            [3, 0],
            [3, 0.5],
          ],
        },
        size: 0.1,
      },
    })
    for (let i = 0; i < cells.length; i += 3) {
      if (points[2 * cells[i]] > 0.6) expect(smallestAngle(points, ...cells.subarray(i, i + 3))).toBeGreaterThan(25)
    }
  })

  test('scales its sizes to a number of cells', () => {
    expect(meshOf({ geometry: { domain: box, size: 0.5 }, cells: 3000 }).cells.length / 9000).toBeCloseTo(1, 1)
  })

  test.each([
    [
      {
        domain: {
          polygon: [
            [0, 0],
            [1, 1],
            [1, 0],
            [0, 2],
          ],
        },
      },
      /the domain crosses itself/,
    ],
    [{ holes: [{ disc: [9, 9], radius: 1 }] }, /hole 1 lies outside/],
    [{ holes: [{ disc: [2, 1], radius: 9 }] }, /cover the whole domain/],
    [{ holes: [{ disc: [2, 1] }] }, /radius is missing/],
    [{ holes: [{ naca: '12' }] }, /four digits/],
    [{ domain: { ...box, names: ['a'] } }, /1 name for 4 sides/],
    [{ size: 1e-5 }, /more than 1,000,000 triangles/],
  ])('refuses %j', (change, cause) => {
    expect(() => meshOf({ geometry: { domain: box, size: 0.5, ...change } })).toThrow(cause)
  })
})

describe('a mesh’s settings', () => {
  test('scale and refine it, with its boundaries', () => {
    const mesh = meshOf({ file: fixture('gmsh/22-text.msh'), scale: 0.001, refine: 2 })
    expect([mesh.cells.length / 3, mesh.boundaries[0].sides.length]).toEqual([256, 8])
    expect(totalSize(mesh)).toBeCloseTo(2e-6, 16)
    expect(lengthsByName(mesh)).toEqual({ inlet: 0.001, 'lower wall': 0.002, 7: 0.001, untagged: 0.002 })
  })

  test('split a boundary at its corners, and name the pieces', () => {
    const file = squareMesh('0.04')
    expect(lengthsByName(meshOf({ file, split: ['wall'] }))).toEqual({
      'wall-1': 1,
      'wall-2': 1,
      'wall-3': 1,
      'wall-4': 1,
    })
    const mesh = meshOf({ file, split: ['wall'], names: { 'wall-1': 'inlet', 'wall-2': 'sides', 'wall-3': 'sides' } })
    expect(lengthsByName(mesh)).toEqual({ inlet: 1, sides: 2, 'wall-4': 1 })
    expect(vertexPoint(mesh, mesh.cells[mesh.boundaries[0].sides[0]])[0]).toBe(0)
  })

  test('split at a gentle bend between straight sides, and not along a curve', () => {
    const domain = {
      polygon: [
        [0, 0],
        [2, 0],
        [4, 0.2],
        [4, 2],
        [0, 2],
      ],
      name: 'all',
    }
    const mesh = meshOf({
      geometry: { domain, holes: [{ disc: [2, 1], radius: 0.3, name: 'all' }], size: 0.2 },
      split: ['all'],
    })
    expect(Object.values(lengthsByName(mesh)).sort()).toEqual([1.8, 1.88, 2, 2, 2.01, 4])
  })

  test('pieces take their names from a file’s node sets', () => {
    const text = '*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*Element, type=CPS4\n1,1,2,3,4\n*Nset, nset=floor\n1,2\n'
    expect(readMesh(Buffer.from(text)).nodeSets).toEqual([{ name: 'floor', sides: Int32Array.of(0) }])
  })

  test('conditions follow a split and a renaming', () => {
    const apply = (text, edits) => edits.reduce((edited, edit) => editCase(edited, ...edit), text)
    let text = formatJson({
      mesh: { file: squareMesh('0.04'), split: ['wall'] },
      boundaries: { wall: { type: 'outflow' } },
    })
    const mesh = () => meshOf(parseJson(text).mesh)
    text = apply(text, adaptConditions(parseJson(text).boundaries, mesh(), gas(1, 0, 0, 1)))
    text = apply(text, renameBoundary(parseJson(text), mesh(), 'wall-4', 'exit'))
    text = apply(text, renameBoundary(parseJson(text), mesh(), 'exit', 'back'))
    const { patches } = setUp({ ...parseJson(text), initial: [gas(1, 0, 0, 1)] }).problem
    expect(patches.map(({ name, condition }) => `${name} ${condition.type}`)).toEqual(
      ['wall-1', 'wall-2', 'wall-3', 'back'].map((name) => `${name} outflow`),
    )
  })
})

test.each(['22', '41'])('a new case takes up the periodic section of Gmsh %s', (version) => {
  const { boundaries } = meshCase('', '', readMeshFile(fixture(`periodic-${version}.msh`)))
  expect(boundaries).toEqual({
    west: { type: 'periodic', with: 'east' },
    east: { type: 'periodic', with: 'west' },
    south: { type: 'wall' },
    north: { type: 'wall' },
  })
})

test('a new case runs even where groups overlap and their names disagree', () => {
  const mesh = meshOf(square(20))
  mesh.boundaries = [
    { name: 'walls', sides: Int32Array.from(mesh.boundaries.flatMap(({ sides }) => [...sides])) },
    { ...mesh.boundaries[0], name: 'inlet' },
  ]
  expect(
    setUp(meshCase('', { file: '' }, { mesh }), mesh).problem.patches.map(({ condition }) => condition.type),
  ).toEqual(['inflow', 'wall'])
})

test.each([
  ['box', [0.5, -0.2], [-0.1, 0.3], [0, 0], [0.6, 0]],
  ['disc', [-1, 1], [-1, 1.5], [-0.6, 1.2], [-0.6, 1.4]],
  ['half-plane', [1, -1], [2, -2], [1.3, -0.8], [1.1, -0.8]],
  ['half-plane', [1, 1], [0, 1.01], [0.9, 99], [1.1, -99]],
])('a %s that is drawn from %j to %j holds %j and not %j', (shape, from, to, inside, outside) => {
  const { evaluate } = compileFormula(regionFormula(shape, from, to, 0.003), ['x', 'y'])
  expect([inside, outside].map((point) => evaluate(Float64Array.from(point)))).toEqual([1, 0])
})
