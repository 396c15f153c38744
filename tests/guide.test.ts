import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { wallPressure } from '../src/analysis/wall'
import { facesOf } from '../src/analysis/wall-faces'
import { applied, guideEdits, meshUnit, proposeGuide, readGuide, withMeshUnit } from '../src/case/guide'
import { FLOWS } from '../src/case/guide/flows'
import { parseJson, validateCase } from '../src/case/parse'
import { layoutOf } from '../src/mesh/layout'
import { openSource } from '../src/session/opening'
import { writeMeshFile } from '../src/storage/mesh-file'
import { packagePath } from '../src/storage/installation'
import { NOZZLE } from './shape-support'
import { commandLine, expectWithin, initialFrame, isThorough, setUp, temporaryFolder } from './support'

const STILL = { density: 1, velocity: [0, 0], pressure: 1 }
const box = (width, height, names) => ({
  rectangle: [
    [0, 0],
    [width, height],
  ],
  names,
})

/** A mesh file of this geometry, as the window opens it. */
function opened(geometry, name = 'mesh') {
  const path = join(temporaryFolder(), `${name}.msh`)
  writeMeshFile(path, setUp({ mesh: { geometry }, initial: [STILL] }).problem.mesh)
  return draftOf(path)
}

function draftOf(path) {
  const { document, prepared } = openSource({ path }).openCase
  return { document: parseJson(document.text), layout: layoutOf(prepared.problem.mesh) }
}

function answered(draft, answers, flow = readGuide(draft).flow) {
  const guide = proposeGuide(flow, draft)
  return applied(draft.document, guideEdits({ ...guide, answers: { ...guide.answers, ...answers } }, draft))
}

function run(document) {
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'case.json'), JSON.stringify(document))
  const { stdout, stderr, status } = commandLine(folder, ['run', 'case.json', '--out', 'run', '--json'])
  expect(status, stderr).toBe(0)
  const cells = () => {
    commandLine(folder, ['export', 'run', '--format', 'csv', '--out', 'cells.csv'])
    const [header, ...rows] = readFileSync(join(folder, 'cells.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','))
    return rows.map((row) => Object.fromEntries(header.map((key, k) => [key, Number(row[k])])))
  }
  return { ...JSON.parse(stdout), cells }
}

const typesOf = ({ boundaries }) =>
  Object.fromEntries(Object.entries(boundaries).map(([name, { type }]) => [name, type]))
const hole = (name) => [{ disc: [1, 0.5], radius: 0.1, name }]

describe('the likeliest flow', () => {
  test.each([
    [
      'duct',
      { domain: box(3, 1, ['wall', 'Outlet', 'wall', 'INLET']) },
      { INLET: 'reservoir', Outlet: 'outflow', wall: 'wall' },
    ],
    [
      'duct',
      { domain: box(3, 1, ['axis', 'b', 'nozzle', 'a']) },
      { a: 'reservoir', b: 'outflow', nozzle: 'wall', axis: 'axis' },
    ],
    [
      'body',
      { domain: box(3, 1), holes: hole('wing') },
      { left: 'farfield', top: 'farfield', right: 'farfield', wing: 'wall' },
    ],
    [
      'body',
      { domain: box(3, 1, ['wall', 'exit', 'wall', 'in']), holes: hole('c') },
      { in: 'farfield', exit: 'farfield', wall: 'wall', c: 'wall' },
    ],
    [
      'body',
      { domain: box(3, 1, ['ramp', 'outlet', 'far', 'inlet']) },
      { inlet: 'farfield', outlet: 'outflow', ramp: 'wall' },
    ],
    [
      'body',
      { domain: { disc: [1, 0.5], radius: 2, name: 'all' }, holes: hole('all') },
      { 'all-1': 'farfield', 'all-2': 'wall' },
    ],
    ['diaphragm', { domain: box(8, 1) }, { left: 'wall', right: 'wall' }],
    ['charge', { domain: box(2, 1, ['ground', 'far', 'far', 'far']) }, { ground: 'wall', far: 'outflow' }],
  ])('is a %s for %j', (flow, geometry, types) => {
    const draft = opened({ size: 0.4, ...geometry })
    expect(readGuide(draft).flow).toBe(flow)
    const found = typesOf(draft.document)
    if ('all-1' in types) expect(Object.values(found).sort()).toEqual(['farfield', 'wall'])
    else expect(found).toMatchObject(types)
  })
})

test('any flow can follow any other, and is read back as it was answered', () => {
  const first = opened({ domain: box(3, 1), holes: hole('c'), size: 0.4 })
  for (const from of Object.keys(FLOWS))
    for (const to of Object.keys(FLOWS)) {
      const draft = { ...first, document: answered(first, {}, from) }
      const guide = proposeGuide(to, draft)
      const document = applied(draft.document, guideEdits(guide, draft))
      expect(readGuide({ ...draft, document }), `${from} to ${to}`).toEqual(guide)
      expect(validateCase(document).time.steady === true).toBe(FLOWS[to].kind !== 'blast')
      expect(typesOf(document), `${from} to ${to}`).toEqual(typesOf(answered(first, {}, to)))
    }
})

test('the guide does not speak for a case that has been changed behind it', () => {
  const draft = opened({ domain: box(3, 1), holes: hole('c'), size: 0.4 })
  const flowAfter = (path, value) => readGuide({ ...draft, document: applied(draft.document, [[path, value]]) })?.flow
  expect(flowAfter(['boundaries', 'top', 'mach'], 0.6)).toBeUndefined()
  expect(flowAfter(['initial', 0, 'angle'], undefined)).toBeUndefined()
  expect(flowAfter(['boundaries', 'top', 'vortex'], true)).toBe('body')
  expect(flowAfter(['time', 'maxSteps'], 100)).toBe('body')
})

test('an answer that is at fault reaches the case, so that it cannot be run', () => {
  const draft = opened({ domain: box(8, 1), size: 0.5 })
  expect(() => validateCase(answered(draft, { pressure: '10 K' }))).toThrow(/unit of temperature/)
  expect(() => validateCase(answered(draft, { position: '2 bar' }))).toThrow(/a length is needed/)
  expect(validateCase(answered(draft, { position: '2,5 m' })).initial[1].where).toBe('x < 2.5')
})

describe('what the guide sets up agrees with theory', () => {
  test('a nozzle in millimetres chokes, and has the thrust of its area ratio', () => {
    const { draft } = withMeshUnit(opened({ domain: NOZZLE, size: 1.6 }), meshUnit(0.001))
    const { thrust, massFlow, checks } = run(answered(draft, { totalPressure: '10 bar', totalTemperature: '300 °C' }))
    const [throat, exit, mach] = [Math.PI * 0.01 ** 2, Math.PI * 0.014 ** 2, 2.1743]
    const pressure = 1e6 * (1 + 0.2 * mach ** 2) ** -3.5
    expectWithin(massFlow.outlet, (0.040418 * 1e6 * throat) / Math.sqrt(573.15), 0.005)
    // The jet spreads by up to 11°, which costs about 1 %.
    expectWithin(thrust, 0.99 * (pressure * (1 + 1.4 * mach ** 2) - 101325) * exit, 0.01)
    expect(checks).toEqual([])
  })

  test.skipIf(!isThorough)('a wedge at 10 km has the pressure behind its oblique shock', () => {
    const draft = draftOf(packagePath('resources', 'examples', 'wedge.msh'))
    const { forces, checks } = run(answered(draft, { altitude: '10 km' }))
    const { box: wedge } = draft.layout.boundaries.find(({ name }) => name === 'wedge')
    expectWithin(forces.wedge.x / (wedge.max[1] - wedge.min[1]), 1.7066 * 26436, 0.01)
    expect(checks).toEqual([])
  })

  test('a diaphragm’s shock reaches the end of its tube, and comes back a little way', () => {
    const draft = opened({ domain: box(4, 0.2), size: 0.05 })
    const cells = run(answered(draft, { pressure: '10 atm' })).cells()
    // A ratio of 10 drives a shock of Mach 1.6075, with 2.848 atm behind it and 7.012 atm once it is reflected.
    for (const { x, pressure } of cells) if (x > 3.8) expectWithin(pressure, 7.012 * 101325, 0.02)
    expect(cells.filter(({ pressure }) => pressure > 6 * 101325).length / cells.length).toBeLessThan(0.2)
  })
})

describe('a wall’s faces', () => {
  const facesAlong = (geometry, name) => {
    const { solution } = initialFrame({ mesh: { geometry }, initial: [STILL] })
    const wall = solution.space.mesh.boundaries.find((boundary) => boundary.name === name)
    return facesOf(wallPressure(solution, wall), 'x')
  }

  test('of an airfoil are its upper and its lower surface, each from nose to tail', () => {
    const faces = facesAlong(
      { domain: { disc: [0, 0], radius: 4 }, holes: [{ naca: '0012', size: 0.04 }], size: 2 },
      'airfoil',
    )
    expect(faces.map(({ side }) => side)).toEqual(['high', 'low'])
    for (const { side, points } of faces) {
      expect(points.slice(1, -1).every(({ y }) => y > 0 === (side === 'high'))).toBe(true)
      expect(Math.abs(points[0].x - points.at(-1).x)).toBeGreaterThan(0.95)
    }
  })

  test('of a channel are its roof and its floor, and a floor alone has one', () => {
    const channel = (top) => facesAlong({ domain: box(3, 1, ['wall', 'out', top, 'in']), size: 0.5 }, 'wall')
    expect(channel('wall').map(({ side, points }) => [side, points[0].y])).toEqual([
      ['high', 1],
      ['low', 0],
    ])
    expect(channel('roof').map(({ side }) => side)).toEqual([undefined])
  })
})
