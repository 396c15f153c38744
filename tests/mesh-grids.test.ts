// Plot3D and CGNS.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { readMesh } from '../src/formats/read-mesh'
import { readMeshFile } from '../src/storage/mesh-file'
import {
  condition,
  coordinates,
  hdf5Of,
  link,
  node,
  plate,
  PLATE_CELLS,
  PLATE_POINTS,
  section,
  treeOf,
  zone,
} from './cgns-support'
import { describeMesh, folderWith, gridOf, plot3dBinary, plot3dText, read } from './mesh-support'
import { commandLine, fixture } from './support'

const SIDES = { 'i-min': 2, 'i-max': 2, 'j-min': 3, 'j-max': 3 }
const sheared = (i, j) => [i / 2 + j / 4, j]

describe('Plot3D', () => {
  const SHAPES = {
    '2D': gridOf([4, 3], sheared),
    '3D with one plane': gridOf([4, 3, 1], sheared),
    '3D with two': gridOf([4, 3, 2], (i, j, k) => [...sheared(i, j), k]),
    '3D, thin along i and y': gridOf([2, 4, 3], (i, j, k) => [sheared(j, k)[0], -i, k]),
  }

  test.each(Object.entries(SHAPES))('%s is the same in every layout', (_, grid) => {
    for (const block of [grid, { ...grid, blanks: grid.axes[0].map(() => 1) }]) {
      for (const counted of [true, false]) {
        const binaries = [true, false].flatMap((little) =>
          [Float32Array, Float64Array].flatMap((real) =>
            [0, 4, 8].map((marks) => plot3dBinary([block], { counted, little, real, marks })),
          ),
        )
        for (const file of [plot3dText([block], { counted }), ...binaries])
          expect(read(file)).toMatchObject({ cells: 12, area: 3, edges: SIDES })
      }
    }
  })

  test('Fortran’s repeats, commas and numbers that touch are read', () => {
    expect(read('2, 2\n-1.0D+00 2.0E+00-1.0E+00 2.0E+00\n2*0., 2*1.5\n').area).toBe(4.5)
  })

  test('whole numbers, three to a line, are not taken for FreeFem', () => {
    expect(read('3 2 1\n0 1 2\n0 1 2\n0 0 0\n1 1 1\n0 0 0\n0 0 0\n')).toMatchObject({ format: 'plot3d-ascii', area: 2 })
  })

  test('blocks are joined, whichever way they turn', () => {
    const blocks = [gridOf([4, 3], sheared), gridOf([3, 4], (i, j) => sheared(3 + j, i))]
    expect(read(plot3dText(blocks)).edges).toEqual({
      'block-1-i-min': 2,
      'block-1-j-min': 3,
      'block-1-j-max': 3,
      'block-2-i-min': 3,
      'block-2-i-max': 3,
      'block-2-j-max': 2,
    })
  })

  test('a C-grid’s cut is joined, and its body stays', () => {
    // A parabola's coordinates: the cut is the positive x axis, and a lens opens its first unit.
    const cGrid = gridOf([17, 4], (i, j) => {
      const s = (i - 8) / 4
      const t = j / 2 + 0.2 * Math.max(0, 1 - s * s)
      return [s * s - t * t, 2 * s * t]
    })
    expect(read(plot3dText([cGrid]))).toMatchObject({
      vertices: 68 - 5,
      edges: { 'j-min': 8, 'j-max': 16, 'i-min': 3, 'i-max': 3 },
    })
  })

  test('a polar grid is joined at its cut and at its centre', () => {
    const polar = gridOf([3, 9], (i, j) => [Math.cos, Math.sin].map((f) => i * f((Math.PI * j) / 4)))
    const { vertices, cells, edges } = read(plot3dBinary([polar], { real: Float32Array }))
    expect({ vertices, cells, edges }).toEqual({ vertices: 17, cells: 24, edges: { 'i-max': 8 } })
  })

  test('blanked points take their cells with them', () => {
    const grid = gridOf([5, 5], (i, j) => [i, j])
    const { area, edges, notes } = read(plot3dText([{ ...grid, blanks: grid.axes[0].map((_, n) => Number(n !== 0)) }]))
    expect([area, edges.untagged, edges['i-min']]).toEqual([15, 2, 3])
    expect(notes).toMatch(/1 blanked cell/)
  })

  test.each([
    ['cut short', readFileSync(fixture('reported/meshes/grid.xyz')).subarray(0, -30), /Plot3D.*cut short/],
    ['in 3D', plot3dText([gridOf([3, 3, 3], (...point) => point)]), /3D mesh/],
    ['overset', plot3dText([0, 0.3].map((shift) => gridOf([4, 3], (i, j) => [i + shift, j + shift]))), /overlap/],
    [
      'patched',
      plot3dText([gridOf([2, 2], (i, j) => [i, j]), gridOf([2, 3], (i, j) => [1 + i, j / 2])]),
      /hanging node/,
    ],
  ])('a grid that is %s is refused', (_, content, cause) => expect(() => read(content)).toThrow(cause))
})

describe('CGNS', () => {
  const readTree = (tree, zoneNumber = 1) =>
    readMesh(
      Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'),
      { name: '', read: () => undefined, readTree: () => tree },
      zoneNumber,
    )
  const edgesOf = (...zones) => describeMesh(readTree(treeOf(...zones))).edges

  test.each([
    ['a range of elements', condition('floor', 'PointRange', [4, 5], 'EdgeCenter')],
    ['a list of elements', condition('floor', 'PointList', [5, 4], 'FaceCenter')],
    ['the older range of elements', condition('floor', 'ElementRange', [4, 5])],
    ['a list of points', condition('floor', 'PointList', [3, 1, 2])],
    ['a range of points', condition('floor', 'PointRange', [1, 3], 'Vertex')],
    ['a family', condition('piece 1', 'ElementList', [4, 5], undefined, node('FamilyName', 'FamilyName_t', 'floor'))],
  ])('a boundary may be given by %s', (_, floor) => expect(edgesOf(plate([floor]))).toEqual({ floor: 2, untagged: 4 }))

  test('points do not claim an edge inside the mesh, and sections name what no condition does', () => {
    const { mesh } = readTree(treeOf(plate([condition('corner', 'PointList', [2, 3, 6])])))
    expect([mesh.lines, ...mesh.boundaries.map(({ name, sides }) => [name, sides.length])]).toEqual([
      undefined,
      ['edges', 1],
      ['corner', 2],
      ['untagged', 3],
    ])
  })

  test.each([
    ['version 3', section('cells', 22, [1, 1], [6, 1, 2, 3, 6, 5, 4])],
    ['version 4', section('cells', 22, [1, 1], [1, 2, 3, 6, 5, 4], [0, 6])],
  ])('a polygon of %s is read', (_, cells) =>
    expect(edgesOf(plate([], [PLATE_POINTS, cells]))).toEqual({ untagged: 6 }),
  )

  test('a hexahedron is read as its plane, by its corners or by its faces', () => {
    const points = coordinates(gridOf([2, 2, 2], (...point) => point).axes)
    const faces = [1, 2, 4, 3, 5, 6, 8, 7, 1, 2, 6, 5, 2, 4, 8, 6, 4, 3, 7, 8, 3, 1, 5, 7]
    const byFaces = [
      section('faces', 22, [1, 6], faces, [0, 4, 8, 12, 16, 20, 24]),
      section('cells', 23, [7, 7], [1, 2, 3, 4, 5, 6], [0, 6]),
    ]
    const cube = (parts, floor) => zone('cube', 'Unstructured', [8, 1, 0], [points, ...parts], [floor])
    expect(edgesOf(cube(byFaces, condition('floor', 'PointList', [3], 'FaceCenter')))).toEqual({ floor: 1, faces: 3 })
    expect(
      edgesOf(cube([section('cells', 17, [1, 1], faces.slice(0, 8))], condition('floor', 'PointList', [1, 2, 5, 6]))),
    ).toEqual({ floor: 1, untagged: 3 })
  })

  const block = (name, start, conditions) =>
    zone(
      name,
      'Structured',
      [4, 3, 3, 2, 0, 0],
      [coordinates(gridOf([4, 3], (i, j) => sheared(start + i, j)).axes)],
      conditions,
    )

  test.each([
    ['points', condition('wall', 'PointRange', [4, 3, 2, 3])],
    ['faces', condition('wall', 'PointRange', [2, 3, 3, 3], 'JFaceCenter')],
    ['edges', condition('wall', 'PointRange', [2, 3, 3, 3], 'EdgeCenter')],
    ['a list', condition('wall', 'PointList', [2, 3, 3, 3, 4, 3])],
  ])('a structured zone has a boundary by %s, and its sides name the rest', (_, wall) => {
    expect(edgesOf(block('a', 0, [wall]))).toEqual({ ...SIDES, 'j-max': 1, wall: 2 })
  })

  test('zones are joined, but for a seam that has a condition', () => {
    expect(describeMesh(readTree(treeOf(block('a', 0), block('b', 3)))).vertices).toBe(21)
    const plateAt = (i) => [condition('plate', 'PointRange', [i, 1, i, 2])]
    expect(describeMesh(readTree(treeOf(block('a', 0, plateAt(4)), block('b', 3, plateAt(1)))))).toMatchObject({
      vertices: 22,
      edges: { plate: 2 },
    })
  })

  test('each base is a zone to choose', () => {
    const tree = node('', '', [], treeOf(plate([])).children, treeOf(block('a', 0)).children)
    expect(
      [1, 2].map((choice) => [readTree(tree, choice).zoneCount, describeMesh(readTree(tree, choice)).area]),
    ).toEqual([
      [2, 2],
      [2, 3],
    ])
  })

  test('what is not used is named', () => {
    const tree = treeOf(plate([condition('lost', 'ElementList', [77])]), node('Axisymmetry', 'Axisymmetry_t'))
    expect(describeMesh(readTree(tree)).notes).toMatch(/"lost"[^]*body of revolution/)
  })

  test('links are followed within the folder, packed or not, and no further', () => {
    const linked = (file) =>
      hdf5Of(treeOf(plate([], [link('GridCoordinates', file, '/Base/plate/GridCoordinates'), PLATE_CELLS])))
    const grid = hdf5Of(treeOf(plate([])))
    const at = folderWith({
      'grid.cgns': grid,
      'in/grid.cgns': grid,
      'in/a.cgns.gz': gzipSync(linked('grid.cgns')),
      'in/b.cgns': linked('../grid.cgns'),
      'in/c.cgns': linked(''),
    })
    expect(describeMesh(readMeshFile(at('in/a.cgns.gz')))).toMatchObject({ format: 'cgns', cells: 4, area: 2 })
    expect(() => readMeshFile(at('in/b.cgns'))).toThrow(/outside the mesh’s own folder/)
    expect(() => readMeshFile(at('in/c.cgns'))).toThrow(/leads nowhere/)
  })

  test('only a CGNS file loads the HDF5 library', () => {
    // Every thread reports the files that it has loaded.
    const spy = `const Module = require('module'), load = Module.prototype._compile
      Module.prototype._compile = function (code, file) {
        if (code.includes('H5F_ACC_RDONLY')) require('fs').writeSync(2, 'HDF5 is loaded')
        return load.apply(this, arguments)
      }`
    const at = folderWith({ 'spy.cjs': spy, 'plate.cgns': hdf5Of(treeOf(plate([]))) })
    const run = (...args) => commandLine(at(), args, { NODE_OPTIONS: '--require ./spy.cjs' })
    expect(run('mesh', 'info', 'plate.cgns')).toMatchObject({ status: 0, stderr: 'HDF5 is loaded' })
    for (const args of [
      ['mesh', 'info', fixture('reported/meshes/foam-case')],
      ['run', 'sod', '--cells', '20', '--out', 'run'],
    ])
      expect(run(...args)).toMatchObject({ status: 0, stderr: expect.not.stringContaining('HDF5') })
  })
})
