// Every parser is fed seeded mutations of good files. Each must end in a result, or in an error that is meant for users.
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { referenceFlowOf } from '../src/analysis/reference-flow'
import { InputError } from '../src/base/errors'
import { compileFormula } from '../src/case/formula'
import { parseAssignment, withValue } from '../src/case/overrides'
import { checkCase, parseJson, validateCase, validateView } from '../src/case/parse'
import { readAirfoil } from '../src/formats/airfoil'
import { readCgns } from '../src/formats/cgns'
import { NO_FOLDER } from '../src/formats/folder'
import { readPolyMesh } from '../src/formats/openfoam'
import { readMesh } from '../src/formats/read-mesh'
import { readTable } from '../src/formats/table'
import { readResult } from '../src/formats/vtk/result'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { repairedMesh } from '../src/mesh/repair'
import { EXAMPLE_NAMES, examplePath } from '../src/storage/examples'
import { readHdf5Tree } from '../src/storage/hdf5'
import { unpacked } from '../src/storage/mesh-folder'
import { RunFolder } from '../src/storage/run-folder'
import { parseLines, parseManifest, recordSchema } from '../src/storage/run-folder/format'
import { readFrame } from '../src/storage/run-folder/frame-file'
import { readRoots } from '../src/storage/run-folder/roots-file'
import { condition, coordinates, hdf5Of, plate, treeOf, zone } from './cgns-support'
import { gridOf, plot3dBinary, plot3dText } from './mesh-support'
import { fixture, isThorough, random } from './support'

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 250)
const WORDS = [
  '-1',
  '0',
  '1',
  '2',
  '3',
  '1e308',
  '1e-320',
  'NaN',
  '2147483648',
  '99999999999',
  '0.5',
  'ffffffff',
  '',
  'null',
  '[]',
  '{}',
  '"',
  '(',
  ')',
  '\n',
  '__proto__',
  'constructor',
]

function mutated(bytes, next) {
  let text = bytes.toString('latin1')
  const upTo = (count) => Math.floor(next() * count)
  for (let left = 1 + upTo(3); left > 0; left--) {
    const [at, length] = [upTo(text.length), 1 + upTo(40)]
    const tokens = [...text.matchAll(/[\w.+-]+/g)]
    const token = tokens[upTo(tokens.length)]
    const swapWord = () =>
      token
        ? [token.index, token[0].length, next() < 0.7 ? WORDS[upTo(WORDS.length)] : tokens[upTo(tokens.length)][0]]
        : [0, 0, '']
    const edits = [
      swapWord,
      swapWord,
      swapWord,
      () => [at, 1, String.fromCharCode(upTo(256))],
      () => [at, 4, '\xff\xff\xff\x7f'],
      () => [at, length, ''],
      () => [at, 0, text.substr(upTo(text.length), length)],
      () => [at, text.length, ''],
    ]
    const [start, removed, inserted] = edits[upTo(edits.length)]()
    text = text.slice(0, start) + inserted + text.slice(start + removed)
  }
  return Buffer.from(text, 'latin1')
}

function fuzz(sample, parse, rounds = ROUNDS) {
  const bytes = Buffer.from(sample)
  parse(bytes)
  const next = random(1000 + bytes.length)
  let refused = 0
  for (let round = 0; round < rounds; round++) {
    const input = mutated(bytes, next)
    try {
      parse(input)
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`Round ${round}, on ${JSON.stringify(input.toString('latin1'))}`, { cause: error })
      expect(error.message).not.toMatch(/\[object |\bundefined\b/)
      refused++
    }
  }
  expect(refused).toBeGreaterThan(0)
}

const soundMesh = (bytes, folder) => checkSound(readMesh(bytes, folder))

function checkSound({ mesh: { points, cells } }) {
  if (
    !points.every(Number.isFinite) ||
    cells.length === 0 ||
    cells.some((vertex) => !(vertex >= 0 && 2 * vertex < points.length))
  )
    throw new Error('The mesh is unsound.')
}

const filesIn = (folder) => readdirSync(fixture(folder)).map((name) => `${folder}/${name}`)
const MESHES = [
  ...filesIn('formats'),
  ...filesIn('gmsh'),
  ...filesIn('reported/meshes').filter(
    (name) => /\.(msh|su2|inp|vt[ku]|unv|xyz)$/.test(name) && !/disc|ghost|second|save-all/.test(name),
  ),
  'periodic-22.msh',
  'periodic-41.msh',
  'version-1/run/mesh.npz',
].filter((name) => !name.endsWith('.geo'))

test.each(MESHES)('%s', (name) => fuzz(readFileSync(fixture(name)), soundMesh))

test('FreeFem', () => fuzz('4 2 2\n0 0 1\n1 0 1\n1 1 2\n0 1 2\n1 2 3 0\n1 3 4 0\n1 2 1\n3 4 2\n', soundMesh))

test.each(['node', 'ele', 'poly', 'edge'])('Triangle’s .%s', (extension) => {
  const [name, read] = [`plate.1.${extension}`, (file) => readFileSync(fixture(`triangle/${file}`))]
  fuzz(read(name), (bytes) => soundMesh(bytes, { name, read }))
})

test('SU2’s zones and halo', () => {
  const zone =
    'NDIME= 2\nNELEM= 2\n9 0 2 3 1\n9 2 4 5 3\nNPOIN= 6 2\n0 0\n0 1\n1 0\n1 1\n2 0\n2 1\nNMARK= 1\nMARKER_TAG= a\nMARKER_ELEMS= 1\n3 2 3\n'
  fuzz(`NZONE= 2\nIZONE= 1\n${zone}IZONE= 2\n${zone}`, soundMesh)
})

test('an included file', () =>
  fuzz('*Node\n1,0,0\n2,1,0\n3,0,1\n*Element,type=CPS3,elset=a\n1,1,2,3\n*Surface,name=b\na\n', (bytes) =>
    soundMesh(Buffer.from('*Include, input=mesh.inp\n'), { read: () => bytes }),
  ))

const BLOCKS = [0, 2].map((start) => gridOf([3, 2, 2], (i, j, k) => [start + i, j + 0.5, k]))
test.each([plot3dText(BLOCKS), plot3dBinary(BLOCKS), plot3dBinary(BLOCKS, { marks: 0 })])('Plot3D (%#)', (file) =>
  fuzz(file, soundMesh),
)

test.each(
  ['reported/meshes/foam-case/constant/polyMesh', 'foam-binary'].flatMap((folder) =>
    ['points', 'faces', 'owner', 'boundary'].map((name) => [name, folder]),
  ),
)('OpenFOAM’s %s in %s', (name, folder) => {
  const read = (file) => (/Zones$/.test(file) ? undefined : readFileSync(fixture(`${folder}/${file}`)))
  // The banner would take most of the mutations.
  const sample = read(name).subarray(read(name).indexOf('FoamFile'))
  fuzz(sample, (bytes) =>
    checkSound(repairedMesh(readPolyMesh({ read: (file) => (file === name ? bytes : read(file)) }))),
  )
})

const CGNS = treeOf(
  plate([condition('a', 'PointRange', [4, 5], 'EdgeCenter'), condition('b', 'PointList', [1, 4])]),
  zone(
    'block',
    'Structured',
    [2, 2, 1, 1, 0, 0],
    [
      coordinates([
        [2, 3, 2, 3],
        [0, 0, 1, 1],
      ]),
    ],
    [condition('c', 'PointRange', [1, 2, 2, 2]), condition('d', 'PointList', [2, 1], 'IFaceCenter')],
  ),
)

test('a CGNS tree', () => {
  // Its numbers are mutated as text, since a change to HDF5's bytes seldom gets past the library.
  const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)]
  const sample = nodesOf(CGNS)
    .map(({ values }) => values.join(' '))
    .join(';')
  fuzz(sample, (bytes) => {
    const rows = String(bytes).split(';')
    const refilled = (node) => ({
      ...node,
      values: Float64Array.from(rows.shift()?.match(/\S+/g) ?? [], Number),
      children: node.children.map(refilled),
    })
    checkSound(repairedMesh(readCgns(bytes, { readTree: () => refilled(CGNS) }, 1)))
  })
})

test('HDF5', () =>
  fuzz(hdf5Of(CGNS), (bytes) => soundMesh(bytes, { readTree: readHdf5Tree }), ROUNDS / (isThorough ? 5 : 25)))

test('gzip', () => fuzz(readFileSync(fixture('reported/meshes/packed.msh.gz')), (bytes) => soundMesh(unpacked(bytes))))

test('a result', () =>
  fuzz(
    `${readFileSync(fixture('reported/meshes/negative-labels.vtk'))}POINT_DATA 4\nSCALARS p float\n1 2 3 4\nVECTORS U float\n${'1 2 0\n'.repeat(4)}`,
    (bytes) => referenceFlowOf('', readResult(bytes, NO_FOLDER)),
  ))

test.each([...filesIn('reported/airfoils'), ...filesIn('reported/tables')])('%s', (name) =>
  fuzz(readFileSync(fixture(name)), name.includes('airfoils') ? readAirfoil : readTable),
)

test('an airfoil', () =>
  fuzz(
    `NACA\n${nacaSection('2412')
      .filter((_, i) => i % 8 === 0)
      .map((point) => point.map((value) => value.toFixed(4)).join(' '))
      .join('\n')}`,
    readAirfoil,
  ))

test.each(['Title\nx;p;"u; m/s"\n0,1;1;2\n0,2;;3\n0,3;4;5e-1\n', '# x p\n0.1 1\n0.2 2\n0.3 3\n'])(
  'a table %j',
  (text) => fuzz(text, readTable),
)

test.each(EXAMPLE_NAMES.filter((_, i) => i % 3 === 1))('the case %s', (name) =>
  fuzz(readFileSync(examplePath(name)), (bytes) => validateCase(parseJson(String(bytes)))),
)

test('a case with each of its values replaced in turn', () => {
  const pathsIn = (value, path = []) => [
    path,
    ...(typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, [...path, key]))
      : []),
  ]
  for (const name of ['naca0012', 'nozzle', 'paper-2d', 'vortex']) {
    const document = parseJson(readFileSync(examplePath(name), 'utf8'))
    for (const path of pathsIn(document))
      for (const stranger of ['{}', '[{}]', 'null', 'true', '""', '-1e308']) {
        const { faults } = checkCase(withValue(document, path, parseJson(stranger)))
        for (const { message } of faults) expect(message).not.toMatch(/\[object |\bundefined\b|Invalid input/)
      }
  }
})

test('a formula', () =>
  fuzz('x < 0.5 and not (y >= 1 || t == 2) ? -x^2 + atan2(y, 1e-3) : max(1, hypot(x, y)) / pi', (bytes) =>
    compileFormula(String(bytes), ['x', 'y', 't']).evaluate(Float64Array.of(1, 2, 3)),
  ))

test.each(['not', '!', 'x < 1 and not', 'noté', 'not$'])('%j, with nothing to negate, is refused', (formula) =>
  expect(() => compileFormula(formula, ['x'])).toThrow(InputError),
)

test('an assignment', () =>
  fuzz('initial[0]["far field"].velocity=[1, 0]', (bytes) => {
    const { path, value } = parseAssignment(String(bytes))
    withValue({ initial: [{}] }, path, value)
    expect(Object.keys(Object.prototype)).toEqual([])
  }))

const [first, second] = ['version-1/run', 'version-2/run'].map((name) => RunFolder.open(fixture(name)))

test.each([
  ['run.json', parseManifest],
  ['frames.jsonl', (bytes) => parseLines(bytes, recordSchema)],
  ['view.json', (bytes) => validateView(parseJson(String(bytes)))],
  ['frames/00001.npz', (bytes) => readFrame(first.spaces, bytes)],
])('a run’s %s', (name, parse) => fuzz(readFileSync(fixture(`version-1/run/${name}`)), parse))

test.each([
  ['roots.npz', (bytes) => readRoots(second.mesh, bytes)],
  ['frames/00001.npz', (bytes) => readFrame(second.spaces, bytes)],
])('an adaptive run’s %s', (name, parse) => fuzz(readFileSync(fixture(`version-2/run/${name}`)), parse))
