import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { extrapolate } from '../src/analysis/extrapolation'
import { extrapolationOf } from '../src/analysis/levels'
import { MeshDraft } from '../src/mesh/draft'
import { cellCount, cellSize, sideVertices, totalSize, vertexPoint } from '../src/mesh/mesh'
import { repairedMesh } from '../src/mesh/repair'
import { StoredRun } from '../src/run/stored-run'
import { meshOf } from '../src/storage/case-file'
import { writeMeshFile } from '../src/storage/mesh-file'
import { arcs } from '../verification/flows'
import { gridMesh } from '../verification/grids'
import { TestWindow, valueOf, writeCase } from './session-support'
import { commandLine, isThorough, mean, temporaryFolder } from './support'

const refinedBy = (refine, mesh, boundaries) =>
  meshOf({ mesh: { file: '', refine }, boundaries }, () => ({ mesh, format: 'grid', warnings: [] }))
const radiiOf = (mesh, name) =>
  [...mesh.boundaries.find((each) => each.name === name).sides].flatMap((side) =>
    sideVertices(mesh, side).map((vertex) => Math.hypot(...vertexPoint(mesh, vertex))),
  )
const missOf = (mesh, name, radius) => Math.max(...radiiOf(mesh, name).map((each) => Math.abs(each - radius)))
const areasOf = (mesh) => Array.from({ length: cellCount(mesh) }, (_, cell) => cellSize(mesh, cell))
const ring = (sectors, radiusAt = (t) => 1 + t) =>
  gridMesh(sectors, 3, (s, t) => [Math.cos, Math.sin].map((f) => radiusAt(t) * f(-2 * Math.PI * s)), true)

describe('refining', () => {
  test('puts a wall’s new points on its curve, inwards and outwards, to fourth order', () => {
    for (const [name, radius] of [
      ['bottom', 1],
      ['top', 2],
    ]) {
      const [coarse, fine] = [32, 64].map((sectors) => missOf(refinedBy(2, ring(sectors)).mesh, name, radius))
      expect(coarse).toBeLessThan(1e-4)
      expect(coarse / fine).toBeGreaterThan(14)
    }
  })

  test.each([[{ type: 'wall', curved: false }], [{ type: 'symmetry' }], [{ type: 'outflow' }]])(
    'leaves %j a polygon',
    (bottom) => {
      const { mesh } = refinedBy(1, ring(32), { bottom, '*': { type: 'wall' } })
      expect(missOf(mesh, 'bottom', 1)).toBeCloseTo(1 - Math.cos(Math.PI / 32), 12)
      expect(missOf(mesh, 'top', 2)).toBeLessThan(1e-4)
    },
  )

  test('keeps a kink between straight walls', () => {
    const ramp = gridMesh(8, 3, (s, t) => [s, t + (1 - t) * Math.max(0, 0.2 * (s - 0.5))])
    expect(totalSize(refinedBy(2, ramp).mesh)).toBeCloseTo(totalSize(ramp), 13)
  })

  test('takes at most half of any part of a thin cell, and says that the wall stays a polygon', () => {
    const layered = ring(24, (t) => 1 + t ** 8)
    const { mesh, warnings } = refinedBy(3, layered)
    const roots = areasOf(layered)
    expect(Math.min(...areasOf(mesh).map((area, cell) => (64 * area) / roots[cell >> 6]))).toBeGreaterThan(0.499)
    expect(warnings).toEqual([expect.stringContaining('24 edges of a curved wall are too thin')])
  })

  test('bends both faces of a thin wall alike', () => {
    const draft = new MeshDraft('test')
    const node = (i, j) => 5 * i + j
    for (let i = 0; i <= 8; i++)
      for (let j = 0; j <= 4; j++)
        draft.addNode(node(i, j), ...[Math.sin, Math.cos].map((f) => (1 + j / 4) * f(i / 6)), 0)
    for (let i = 0; i < 8; i++) {
      for (let j = 0; j < 4; j++) {
        draft.addCell(8 * i + 2 * j, node(i, j), node(i + 1, j), node(i + 1, j + 1))
        draft.addCell(8 * i + 2 * j + 1, node(i, j), node(i + 1, j + 1), node(i, j + 1))
      }
      if (i > 0 && i < 7) draft.addEdges({ name: 'sail' }, [node(i, 2), node(i + 1, 2)])
    }
    const whole = repairedMesh(draft).mesh
    const { mesh } = refinedBy(2, whole, { sail: { type: 'wall' }, '*': { type: 'outflow' } })
    expect([radiiOf(mesh, 'sail').length, missOf(mesh, 'sail', 1.5) < 1e-4]).toEqual([2 * 2 * 24, true])
    expect(totalSize(mesh)).toBeCloseTo(totalSize(whole), 12)
  })
})

describe('extrapolation', () => {
  const measured = (values, sizes = [4, 2, 1], noise = 0) => values.map((value, i) => ({ h: sizes[i], value, noise }))

  test.each([
    [[4, 2, 1], 2],
    [[3, 1.3, 1], 0.8],
    [[9, 5, 3, 1], 1.5],
  ])('on sizes %j finds the order %d and the limit', (sizes, order) => {
    const found = extrapolate(
      measured(
        sizes.map((h) => 7 - 0.1 * h ** order),
        sizes,
      ),
    )
    const closeTo = (value, digits) => expect.closeTo(value, digits)
    expect(found).toEqual({
      order: closeTo(order, 8),
      extrapolated: closeTo(7, 8),
      uncertainty: closeTo(0.125, 8),
      gci: closeTo(0.125 / 6.9, 8),
    })
  })

  test.each([
    [measured([1, 2]), /needs three meshes/],
    [measured([1, 2, 1.5]), /up and down between 1 and 2/],
    [measured([1, 1.1, 1.3]), /do not shrink/],
    [measured([1, 2, 2.9]), /too slowly/],
    [measured([1, 2, 2.001]), /chance/],
    [measured([1, 1.004, 1.005], undefined, 0.001), /agree to within 0\.002/],
    [measured([3, 3, 3]), /agree/],
  ])('says why %j allows none', (measurements, reason) => {
    expect(extrapolate(measurements)).toMatchObject({
      extrapolated: null,
      gci: null,
      reason: expect.stringMatching(reason),
    })
  })

  test('is not made from a run that did not settle', () => {
    const levels = [16, 4, 1].map((error, i) => ({
      cells: 4 ** i,
      h: 2 ** -i,
      values: { lift: error },
      drifts: {},
      settled: i !== 1,
    }))
    expect(extrapolationOf(levels, 'lift').reason).toBe('The flow did not settle on 4 cells.')
  })
})

describe('converge --refine', () => {
  function study({ spec, mesh }, ...args) {
    const folder = temporaryFolder()
    writeMeshFile(join(folder, 'grid.su2'), mesh)
    writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...spec, mesh: { file: 'grid.su2' } }))
    const succeeded = (...command) => {
      const { status, stdout, stderr } = commandLine(folder, command)
      expect(status, stderr).toBe(0)
      return stdout
    }
    succeeded('run', 'case.json', '--out', 'run')
    return { folder, succeeded, ...JSON.parse(succeeded('converge', 'run', ...args, '--json')) }
  }

  test('finds second order between curved walls, and the exact mass flow within its index; the report has it all', () => {
    const { rows, levels, extrapolations, succeeded, folder } = study(arcs(12), '--refine', '0,1,2')
    expect(levels.map(({ refine, cells, settled }) => [refine, cells, settled])).toEqual([
      [0, 72, true],
      [1, 288, true],
      [2, 1152, true],
    ])
    expect(rows[2].orders.density).toBeGreaterThan(1.8)
    // The mass flow is ∫ ρ u dr across the inlet.
    const radii = Array.from({ length: 50_000 }, (_, i) => 1 + (0.384 * (i + 0.5)) / 50_000)
    const exact = -0.384 * mean(radii.map((r) => (1 + 0.2 * 2.25 ** 2 * (1 - 1 / r ** 2)) ** 2.5 * (2.25 / r)))
    const { extrapolated, uncertainty } = extrapolations['massFlow:bottom']
    const error = Math.abs(levels[2].values['massFlow:bottom'] - exact)
    expect([error < uncertainty, Math.abs(extrapolated - exact) < error / 2]).toEqual([true, true])

    succeeded('report', 'run', '--out', 'report.html')
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(
      /Mesh convergence[^]*Mass out of bottom[^]*Extrapolated/,
    )
    succeeded('export', 'run', '--format', 'csv', '--table', 'convergence', '--out', 'study.csv')
    const [header, ...lines] = readFileSync(join(folder, 'study.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','))
    expect(lines.map((line) => Number(line[header.indexOf('"massFlow:bottom"')]))).toEqual([
      ...levels.map(({ values }) => values['massFlow:bottom']),
      extrapolated,
    ])
  })

  test.skipIf(!isThorough)('extrapolates towards theory’s mass flow over a bump, and towards no drag', () => {
    const args = ['converge', 'bump', '--set', 'mesh.cells=1200', '--refine', '0,1,2', '--json']
    const { levels, extrapolations } = JSON.parse(commandLine(temporaryFolder(), args).stdout)
    for (const [name, exact] of Object.entries({ 'massFlow:outlet': 174.175, forceX: 0 })) {
      const [finest, extrapolated] = [levels[2].values[name], extrapolations[name].extrapolated]
      expect(Math.abs(extrapolated - exact), name).toBeLessThan(Math.abs(finest - exact) / 3)
    }
  })

  test('in time, leaves out the mass flow through ends that no wave has reached', () => {
    const args = ['converge', 'sod', '--set', 'mesh.cells=50', '--refine', '0,1,2', '--json']
    const { rows, extrapolations } = JSON.parse(commandLine(temporaryFolder(), args).stdout)
    expect([rows.map(({ cells }) => cells), extrapolations]).toEqual([[50, 100, 200], {}])
  })

  test.each([
    [['sod'], /Name the meshes/],
    [['wedge', '--cells', '100,200'], /mesh file .* --refine 0,1,2/],
    [['wedge', '--refine', '1,1'], /two different levels/],
    [['wedge', '--refine', '0,6'], /finest level would have [\d,]+ cells/],
  ])('%j is refused before any work', (args, message) => {
    expect(commandLine(temporaryFolder(), ['converge', ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    })
  })
})

test('the window’s study is kept with the runs of its case, and of no other', async () => {
  const folder = temporaryFolder()
  const app = new TestWindow(folder)
  await app.open(writeCase(join(folder, 'case.json'), 10))
  valueOf(app.session.startStudy({ refine: [0, 1] }))
  await vi.waitUntil(() => app.study?.running === false, { timeout: 20_000 })
  async function savedStudy(name) {
    app.finish()
    valueOf(await app.session.saveRun(join(folder, name)))
    return StoredRun.open(join(folder, name)).folder.readStudy()
  }
  expect((await savedStudy('same')).levels.map(({ cells }) => cells)).toEqual([10, 40])
  app.edit(['initial', 1, 'pressure'], 5)
  expect(await savedStudy('other')).toBeUndefined()
  await app.open(join(folder, 'same'))
  expect(app.study.result.levels).toHaveLength(2)
})
