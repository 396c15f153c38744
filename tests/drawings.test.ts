import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { meshGeometry } from '../src/case/geometry'
import { validateCase } from '../src/case/parse'
import { sidePaths } from '../src/case/sides'
import { totalSize } from '../src/mesh/mesh'
import { lengthOf as lengthAlong, pointsOf } from '../src/mesh/mesher/curves'
import { areaOf } from '../src/mesh/mesher/shapes'
import { CaseFile } from '../src/storage/case-file'
import { isDrawingFile, readDrawingFile } from '../src/storage/shape-file'
import { PYTHON } from './mesh-support'
import { largest, lengthOf, nodesOn } from './shape-support'
import { commandLine, expectWithin, fixture, gas, isInstalled } from './support'

const { PI, hypot } = Math
const DUCT_AREA = 200 * 50 - 50 * PI - 64 * PI

describe.runIf(isInstalled(PYTHON, '-c', 'import ezdxf'))('drawings that ezdxf writes', () => {
  let folder
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'staggerflow-test-'))
    execFileSync(PYTHON, [fixture('write-drawings.py'), folder])
  }, 60_000)
  afterAll(() => rmSync(folder, { recursive: true }))
  const pathOf = (name) => join(folder, `${name}.dxf`)
  const read = (name) => readDrawingFile(pathOf(name))
  const readBytes = (bytes) => (writeFileSync(pathOf('variant'), bytes), read('variant'))
  const ringOf = (shape) => sidePaths(shape, [], new Set()).flatMap(pointsOf)
  const holeOn = (layer, { geometry }) =>
    geometry.holes.find(({ name, names }) => name === layer || names?.includes(layer))

  test('loose pieces become a domain and a hole, named by their layers, and the rest is left out', () => {
    const { geometry, scale, notes } = read('duct')
    const mesh = meshGeometry(geometry)
    expect(scale).toBe(0.001)
    expect(geometry.holes).toEqual([{ name: 'Düse', disc: [60, 25], radius: 8 }])
    expect(mesh.boundaries.map(({ name }) => name).sort()).toEqual(['Düse', 'bump', 'inlet', 'outlet', 'wall'])
    expectWithin(totalSize(mesh), DUCT_AREA, 2e-4)
    expectWithin(lengthOf(mesh, 'wall'), 380, 1e-9)
    expect(largest(nodesOn(mesh, 'bump').map(([x, y]) => hypot(x - 140, y) - 10))).toBeLessThan(1e-5)
    expect(notes.join(' ')).toMatch(/1 repeated piece.*1 gap of up to 0.002.*"middle".*"old"/)
  })

  test('an old polyline with bulges', () => {
    const { geometry, scale } = read('slot')
    expect(scale).toBeUndefined()
    expectWithin(Math.abs(areaOf(ringOf(geometry.domain))), 800 + 100 * PI, 1e-6)
  })

  test('mirrored entities lie where the CAD program shows them', () => {
    const drawing = read('mirrored')
    const halfWay = (layer) => Object.values(holeOn(layer, drawing).sides)[0].arc
    expect(holeOn('circle', drawing).disc).toEqual([50, 60])
    expect(halfWay('bulge')).toEqual([50, 30])
    expect(halfWay('arc')).toEqual([expect.closeTo(50 - Math.sqrt(50), 6), expect.closeTo(-20 + Math.sqrt(50), 6)])
    const ellipse = ringOf(holeOn('ellipse', drawing))
    expectWithin(Math.abs(areaOf(ellipse)), 100 * PI, 1e-5)
    expect(Math.max(...ellipse.map(([, y]) => y))).toBeCloseTo(-50, 4)
  })

  test('blocks are nested, repeated, turned and stretched', () => {
    const drawing = read('blocks')
    expect(drawing.geometry.holes.filter(({ name }) => name === 'pins')).toEqual([
      { name: 'pins', disc: [-50, 5], radius: 5 },
      { name: 'pins', disc: [-50, 20], radius: 5 },
    ])
    expect(largest(ringOf(holeOn('oval', drawing)).map(([x, y]) => hypot((x - 10) / 20, y / 10) - 1))).toBeLessThan(
      2e-5,
    )
  })

  test('splines follow their weights, knots and fit points', () => {
    const drawing = read('splines')
    expect(largest(ringOf(holeOn('round', drawing)).map(([x, y]) => hypot(x + 50, y - 50) - 20))).toBeLessThan(1e-4)
    for (const [layer, { area, length }] of Object.entries(
      JSON.parse(readFileSync(join(folder, 'truth.json'), 'utf8')),
    )) {
      const ring = ringOf(holeOn(layer, drawing))
      expectWithin(Math.abs(areaOf(ring)), area, 2e-5)
      expectWithin(lengthAlong(ring) - (layer === 'ring' ? 0 : 60), length, 2e-5)
    }
    expect(meshGeometry({ ...drawing.geometry, size: 10 }).boundaries).toHaveLength(6)
  })

  test('a centre line counts where the outline needs it', () => {
    const { geometry, scale } = read('half-nozzle')
    expect(scale).toBe(0.0254)
    expectWithin(lengthOf(meshGeometry({ ...geometry, size: 1 }), 'axis'), 8, 1e-12)
  })

  test.each([
    ['binary', /binary DXF.*ASCII/],
    ['gap', /open at \(0, 0\).*0.5 from .* \(0, 0.5\)/],
    ['branch', /branches at \(-?100, -?100\)/],
    ['framed', /inside a hole.*frame/],
    ['apart', /2 outlines side by side/],
    ['tilted', /CIRCLE at \(1, 2\) is not in the x–y plane/],
    ['empty', /no lines, arcs or curves/],
  ])('"%s" is refused', (name, message) => {
    expect(isDrawingFile(pathOf(name))).toBe(true)
    expect(() => read(name)).toThrow(message)
  })

  test('other encodings and line ends read the same, and damage is refused', () => {
    const text = readFileSync(pathOf('duct'), 'utf8')
    const windows = text.replaceAll('\n', '\r\n')
    for (const bytes of [
      Buffer.from(windows, 'latin1'),
      Buffer.from(`\ufeff${windows}`, 'utf16le'),
      `999\nA comment\n${text.replaceAll('ü', '\\U+00FC').replace(/(\d)\.(\d)/g, '$1,$2')}`,
    ])
      expect(readBytes(bytes)).toEqual(read('duct'))
    expect(() => readBytes('AC1032\0\0\0')).toThrow(/DWG/)
    expect(() => readBytes(text.replace('\n130.0\n', '\n13O.0\n'))).toThrow(/LINE .* damaged/)
    for (let part = 0.05; part < 1; part += 0.05)
      expect(() => readBytes(text.slice(0, part * text.length))).toThrow(/damaged/)
  })

  test('a case names drawings for its domain and a hole', () => {
    const geometry = { domain: { drawing: 'blocks.dxf' }, holes: [{ drawing: 'apart.dxf', name: 'posts' }], size: 20 }
    const write = (geometry) => {
      writeFileSync(
        join(folder, 'case.json'),
        JSON.stringify({ mesh: { geometry }, initial: [gas(1, 0, 0, 1)], time: { end: 1 } }),
      )
      const file = CaseFile.read(join(folder, 'case.json'))
      // A run keeps the case with the files' contents in it.
      return file.loadMesh(validateCase(JSON.parse(JSON.stringify(file.parse()))))
    }
    const { mesh, warnings } = write({ ...geometry, domain: { drawing: 'mirrored.dxf' } })
    expectWithin(lengthOf(mesh, 'posts'), 4 * PI, 2e-3)
    expectWithin(lengthOf(mesh, 'circle'), 20 * PI, 2e-3)
    expect(warnings.join()).toContain('"scale": 0.001')
    expect(() => write({ ...geometry, domain: { drawing: 'apart.dxf' } })).toThrow(/side by side/)
  })

  test('the command line meshes a drawing, in metres', () => {
    expectWithin(JSON.parse(commandLine(folder, ['mesh', 'duct.dxf', '--json']).stdout).area, DUCT_AREA / 1e6, 2e-4)
  })
})
