import { copyFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { adaptConditions, lineRole, renameBoundary, withOpenLine } from '../src/case/conditions'
import { readMesh } from '../src/formats/read-mesh'
import { readStoredMesh, writeStoredMesh } from '../src/formats/stored-mesh'
import { MESH_WRITERS } from '../src/formats/write-mesh'
import { MeshDraft } from '../src/mesh/draft'
import { cellCount, cellSize, sideVertices, totalSize, vertexPoint } from '../src/mesh/mesh'
import { repairedMesh } from '../src/mesh/repair'
import { summarizeMesh } from '../src/mesh/summary'
import { meshOf } from '../src/storage/case-file'
import { readMeshFile, writeMeshFile } from '../src/storage/mesh-file'
import { meshChecksum } from '../src/storage/mesh-checksum'
import { TestWindow, valueOf } from './session-support'
import { commandLine, fixture, gas, isThorough, largestGap, random, setUp, solve, temporaryFolder } from './support'

const SIZE = 6
const WALL = { type: 'wall' }
const AT_REST = [gas(1, 0, 0, 1)]

/** The edges along a path of grid points, given as x, y, x, y and so on. */
function path(...corners) {
  const nodes = [corners[0] + (SIZE + 1) * corners[1]]
  for (let i = 2; i < corners.length; i += 2) {
    const step = Math.sign(corners[i] - corners[i - 2]) + (SIZE + 1) * Math.sign(corners[i + 1] - corners[i - 1])
    while (nodes.at(-1) !== corners[i] + (SIZE + 1) * corners[i + 1]) nodes.push(nodes.at(-1) + step)
  }
  return nodes.slice(1).flatMap((node, i) => [nodes[i], node])
}

/** A box of unit squares with these groups of edges, which are numbered from 1. */
function box(groups) {
  const draft = new MeshDraft('test')
  for (let y = 0, node = 0; y <= SIZE; y++) {
    for (let x = 0; x <= SIZE; x++, node++) {
      draft.addNode(node, x, y, 0)
      if (x < SIZE && y < SIZE) draft.addCell(node, node, node + 1, node + SIZE + 2, node + SIZE + 1)
    }
  }
  Object.entries(groups).forEach(([name, ends], i) => draft.addEdges({ name, number: i + 1 }, ends))
  return repairedMesh(draft)
}

const meshFor = (source, boundaries, mesh = {}) => meshOf({ mesh: { file: '', ...mesh }, boundaries }, () => source)
const edgesOf = (groups = []) => Object.fromEntries(groups.map(({ name, sides }) => [name, sides.length]))
const stored = (mesh) => readStoredMesh(Buffer.concat(writeStoredMesh(mesh)))
const placesOf = (mesh, sides) => [...sides].map((side) => sideVertices(mesh, side).map((v) => vertexPoint(mesh, v)))
const BAFFLE = box({ baffle: path(3, 0, 3, 6) })
const MIXED = box({ shell: [...path(0, 0, 6, 0), ...path(3, 0, 3, 3)] })

describe('the cut', () => {
  test.each([
    ['two free tips', path(1, 3, 5, 3), 4, 3],
    ['an end on the outline', path(3, 0, 3, 2), 2, 2],
    ['one edge from the outline', path(3, 0, 3, 1), 1, 1],
    ['an end in a corner', path(0, 0, 2, 2), 2, 2],
    ['both ends on the outline', path(3, 0, 3, 6), 6, 7],
    ['a T', [...path(1, 3, 5, 3), ...path(3, 3, 3, 5)], 6, 5],
    ['an X', [...path(1, 3, 5, 3), ...path(3, 1, 3, 5)], 8, 7],
    ['a loop', path(2, 2, 4, 2, 4, 4, 2, 4, 2, 2), 8, 8],
    ['each edge listed twice', [...path(1, 3, 5, 3), ...path(5, 3, 1, 3)], 4, 3],
    ['a lone edge, which is halved', path(2, 3, 3, 3), 2, 2],
  ])('along a line with %s', (_, line, edges, addedVertices) => {
    const { mesh, warnings } = meshFor(box({ line }), { line: WALL })
    expect(edgesOf(mesh.boundaries)).toEqual({ untagged: 4 * SIZE, line: 2 * edges })
    expect([mesh.points.length / 2, totalSize(mesh)]).toEqual([(SIZE + 1) ** 2 + addedVertices, SIZE ** 2])
    expect(warnings.join()).not.toContain('inside')
    expect(stored(mesh)).toEqual(mesh)
  })

  test('along random edges gives a mesh that can be stored, and leaves other lines in their place', () => {
    const next = random(7)
    for (let round = 0; round < 100; round++) {
      const groups = { cut: [], open: [] }
      for (let i = 0; i < 24; i++) {
        const [x, y, way] = [SIZE - 1, SIZE - 1, 3].map((count) => 1 + Math.floor(count * next()))
        groups[i < 8 ? 'cut' : 'open'].push(...path(x, y, x + (way & 1), y + (way >> 1)))
      }
      const source = box(groups)
      const { mesh } = meshFor(source, { cut: WALL })
      const [cut, open] = source.mesh.lines.map(({ sides }) => [...sides])
      const remaining = open.filter((side) => !cut.includes(side))
      expect(placesOf(mesh, mesh.lines[0].sides)).toEqual(placesOf(source.mesh, remaining))
      expect(Array.from({ length: cellCount(mesh) }, (_, cell) => cellSize(mesh, cell) > 0)).not.toContain(false)
      expect(totalSize(mesh)).toBe(SIZE ** 2)
      expect(stored(mesh)).toEqual(mesh)
    }
  })

  test('is never made by "*", or by a case with no boundaries', () => {
    for (const boundaries of [undefined, {}, { '*': WALL }]) expect(meshFor(BAFFLE, boundaries)).toBe(BAFFLE)
    expect(BAFFLE.warnings.at(-1)).toMatch(/"baffle" has 6 edges inside.*the type "wall"/)
  })

  test('goes by name, number or letter case, after the mesh’s settings', () => {
    for (const key of ['baffle', '1', 'BAFFLE'])
      expect(edgesOf(meshFor(BAFFLE, { [key]: WALL }).mesh.boundaries).baffle).toBe(12)
    const settings = { names: { 1: 'dam' }, refine: 2, scale: 2 }
    const notes = meshFor(BAFFLE, {}, settings).warnings.filter((note) => note.includes('inside'))
    expect(notes).toEqual([expect.stringContaining('"dam" has 24 edges')])
    const { mesh } = meshFor(BAFFLE, { dam: WALL }, settings)
    expect(edgesOf(mesh.boundaries)).toEqual({ untagged: 96, dam: 48 })
    const points = placesOf(mesh, mesh.boundaries[1].sides).flat()
    expect(points.every(([x]) => x === 6)).toBe(true)
  })

  test('takes the inner edges of a group that is on the outline too, but only for a wall', () => {
    expect(edgesOf(meshFor(MIXED, { shell: WALL }).mesh.boundaries)).toEqual({ shell: 12, untagged: 18 })
    const boundaries = { shell: { type: 'outflow' }, '*': WALL }
    expect(meshFor(MIXED, boundaries)).toBe(MIXED)
    expect(setUp({ initial: AT_REST, boundaries }, MIXED.mesh).problem.patches[0].sides).toHaveLength(6)
  })
})

describe.each(['K1T0', 'K2T1'])('with %s', (name) => {
  const flow = (source, boundaries, initial) =>
    solve({ initial, boundaries, scheme: { name } }, { steps: 20, mesh: meshFor(source, boundaries).mesh })

  function expectRest(source, boundaries, where) {
    const { state, initial } = flow(source, boundaries, [...AT_REST, { where, ...gas(2, 0, 0, 5) }])
    for (const key of ['density', 'energy', 'velocity'])
      expect(largestGap(state[key], initial[key])).toBeLessThan(1e-12)
  }

  test('a baffle holds two pressures at rest', () => expectRest(BAFFLE, { baffle: WALL, '*': WALL }, 'x < 3'))

  test('a loop holds its pressure', () => {
    const source = box({ tank: path(2, 2, 4, 2, 4, 4, 2, 4, 2, 2) })
    expectRest(source, { tank: WALL, '*': WALL }, 'max(abs(x - 3), abs(y - 3)) < 1')
  })

  const channel = (line) => box({ left: path(0, 0, 0, 6), right: path(6, 0, 6, 6), line })
  const PERIODIC = { left: { type: 'periodic', with: 'right' }, line: WALL, '*': WALL }

  test('a wall goes on across a periodic seam', () => expectRest(channel(path(0, 3, 6, 3)), PERIODIC, 'y < 3'))

  test.each([1, 2])('a wall of length %d that ends on a periodic seam has a free tip there', (length) => {
    const source = channel(path(0, 3, length, 3))
    const { problem, drift } = flow(source, PERIODIC, [gas(1, 0.3, 0.2, 1)])
    expect(problem.connectivity.vertexCount).toBe(SIZE * (SIZE + 1) + length - 1)
    expect(Math.max(drift().mass, drift().energy)).toBeLessThan(1e-13)
  })
})

test.each([
  [
    { boundaries: { baffle: { type: 'outflow' } } },
    ['boundaries', 'baffle'],
    /line inside.*"outflow"; make it a "wall"/,
  ],
  [{ boundaries: { 1: { type: 'symmetry' } } }, ['boundaries', '1'], /line inside.*"symmetry"/],
  [{ boundaries: { baffle: { type: 'periodic', with: 'untagged' } } }, ['boundaries', 'baffle'], /line inside/],
  [
    { boundaries: { untagged: { type: 'periodic', with: 1 } } },
    ['boundaries', 'untagged', 'with'],
    /"baffle" is a line/,
  ],
  [{ boundaries: { bafle: WALL } }, ['boundaries', 'bafle'], /did you mean "baffle"/],
  [{ mesh: { split: ['baffle'] } }, ['mesh', 'split', 0], /"baffle" is a line.*use "untagged"/],
])('%j is refused at its key', ({ boundaries, mesh }, path, message) => {
  expect(() => setUp({ initial: AT_REST, boundaries }, meshFor(BAFFLE, boundaries, mesh).mesh)).toThrow(
    expect.objectContaining({ path, message: expect.stringMatching(message) }),
  )
})

describe('a saved mesh', () => {
  const source = box({ shell: [...path(0, 0, 6, 0), ...path(3, 0, 3, 3)], vane: path(1, 5, 2, 5) })

  test.each(Object.keys(MESH_WRITERS))('keeps its lines and its thin walls as %s', (format) => {
    for (const boundaries of [{}, { vane: WALL }, { vane: WALL, shell: WALL }]) {
      const { mesh } = meshFor(source, boundaries)
      const again = readMesh(Buffer.from([...MESH_WRITERS[format](mesh)].join(''))).mesh
      const plain = ({ opposite, boundaries, lines }) => [opposite, edgesOf(boundaries), edgesOf(lines)]
      expect(plain(again)).toEqual(plain(mesh))
    }
  })

  test('is known by its lines too, and one without lines keeps the checksum of release 1', () => {
    expect(meshChecksum(stored(BAFFLE.mesh))).toBe(meshChecksum(BAFFLE.mesh))
    expect(meshChecksum(box({ baffle: path(2, 0, 2, 6) }).mesh)).not.toBe(meshChecksum(BAFFLE.mesh))
    expect(meshChecksum(readMeshFile(fixture('version-1/run/mesh.npz')).mesh)).toBe(
      'e1c7880af076c1403c194bd3405dbe2b5ec4f7762378701db86279d0e28cc10e',
    )
  })
})

describe('the case panel', () => {
  const summary = (source, boundaries, mesh) => summarizeMesh(meshFor(source, boundaries, mesh))
  const at = (key, spec) => [['boundaries', key], spec]
  const OUTFLOW = { type: 'outflow' }

  test('neither removes a line’s condition nor proposes one', () => {
    for (const line of [{}, { baffle: WALL }, { baffle: OUTFLOW }]) {
      const boundaries = { untagged: WALL, ...line }
      expect(adaptConditions(boundaries, summary(BAFFLE, boundaries), AT_REST[0])).toEqual([])
    }
    expect(adaptConditions({ untagged: OUTFLOW }, summary(MIXED), AT_REST[0])).toEqual([at('*', WALL)])
  })

  test('hands the condition of a group that is split to its pieces', () => {
    const split = ['shell']
    const adapt = (boundaries) => adaptConditions(boundaries, summary(MIXED, boundaries, { split }), AT_REST[0], split)
    expect(adapt({ shell: WALL, '*': OUTFLOW })).toEqual([at('shell-1', WALL)])
    expect(adapt({ shell: OUTFLOW, '*': WALL })).toEqual([at('shell', undefined), at('shell-1', OUTFLOW)])
  })

  test.each(['dam', 'untagged'])('keeps a thin wall that is renamed %s', (name) => {
    const boundaries = { baffle: WALL, '*': WALL }
    const edits = renameBoundary({ mesh: {}, boundaries }, summary(BAFFLE, boundaries), 'baffle', name)
    expect(edits).toEqual([[['mesh', 'names', 'baffle'], name], at('baffle', undefined), at(name, WALL)])
  })

  test('opens a line and keeps the rest of its group closed', () => {
    const open = (boundaries) => withOpenLine(boundaries, summary(MIXED, boundaries), 'shell')
    expect(open({ 1: WALL, untagged: OUTFLOW })).toEqual([at('1', undefined), at('*', WALL)])
    expect(open({ shell: WALL, '*': OUTFLOW }).at(-1)).toEqual(at('shell', { type: 'symmetry' }))
    expect(lineRole({ shell: OUTFLOW }, summary(MIXED), 'shell')).toBe('open')
  })
})

test('the session cuts and joins the mesh as the case changes, also after a crash that loses the file', async () => {
  const folder = temporaryFolder()
  const file = join(folder, 'box.msh')
  writeMeshFile(file, MIXED.mesh)
  const first = new TestWindow(folder)
  const stateOf = ({ mesh }) => [mesh.boundaryEdges, mesh.lines[0].isWall, mesh.warnings.length]
  expect(stateOf(await first.open(file))).toEqual([24, false, 1])
  expect(stateOf(first.edit(['boundaries', 'shell'], WALL))).toEqual([30, true, 0])
  valueOf(first.step())

  rmSync(file)
  const second = new TestWindow(folder)
  expect(stateOf((await second.recover()).opened)).toEqual([30, true, 0])
  expect(second.status.standing).toBe('current')
  expect(stateOf(second.edit(['boundaries', 'shell'], undefined))).toEqual([24, false, 1])
  expect(second.status.standing).toBe('outdated')
  valueOf(second.session.saveCase(join(folder, 'saved.json')))
  expect(stateOf(await second.open(join(folder, 'saved.json')))).toEqual([24, false, 1])
})

test.skipIf(!isThorough)(
  'a plate at Mach 2 has the lift of shock-expansion theory, and its run resumes and runs again',
  () => {
    const folder = temporaryFolder()
    const stream = { mach: 2, pressure: 1, density: 1.4 }
    copyFileSync(fixture('thin-plate.msh'), join(folder, 'plate.msh'))
    const spec = {
      mesh: { file: 'plate.msh' },
      reference: { length: Math.hypot(0.6, 0.1) },
      initial: [stream],
      boundaries: { far: { type: 'farfield', ...stream }, plate: WALL },
      time: { end: 0.5, frames: 1 },
    }
    writeFileSync(join(folder, 'plate.json'), JSON.stringify(spec))
    function json(...args) {
      const { status, stdout, stderr } = commandLine(folder, [...args, '--json'])
      expect([status, stderr]).toEqual([0, expect.not.stringContaining('inside the mesh')])
      return JSON.parse(stdout)
    }
    expect(json('mesh', 'info', 'plate.msh')).toMatchObject({ boundaries: { far: 76 }, lines: { plate: 16 } })
    expect(json('mesh', 'info', 'plate.json').boundaries).toEqual({ far: 76, plate: 32 })

    const { forces } = json('run', 'plate.json', '--out', 'run', '--threads', '1')
    expect(json('run', join('run', 'case.json'), '--out', 'again', '--threads', '1').forces).toEqual(forces)
    const { lift, drag } = json('resume', 'run', '--end', '1', '--threads', '1').forces.plate
    // At 9.46°, the shock gives 1.660 times the stream's pressure, and the expansion 0.567 times.
    const theory = ((1.66 - 0.567) / (0.7 * 2 ** 2)) * Math.cos(Math.atan(1 / 6))
    expect(Math.abs(lift / theory - 1)).toBeLessThan(0.05)
    expect(drag / lift).toBeCloseTo(1 / 6, 2)
  },
)
