// Every parser is fed seeded mutations of good files. Each must end in a result, or in an error that is meant for users.
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { InputError } from '../src/base/errors'
import { compileFormula } from '../src/case/formula'
import { parseAssignment, withValue } from '../src/case/overrides'
import { checkCase, parseJson, validateCase, validateView } from '../src/case/parse'
import { readAirfoil } from '../src/formats/airfoil'
import { readMesh } from '../src/formats/read-mesh'
import { readTable } from '../src/formats/table'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { EXAMPLE_NAMES, examplePath } from '../src/storage/examples'
import { RunFolder } from '../src/storage/run-folder'
import { parseLines, parseManifest, recordSchema } from '../src/storage/run-folder/format'
import { readFrame } from '../src/storage/run-folder/frame-file'
import { fixture, random } from './support'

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

function fuzz(sample, parse) {
  const bytes = Buffer.from(sample)
  parse(bytes)
  const next = random(1000 + bytes.length)
  let refused = 0
  for (let round = 0; round < ROUNDS; round++) {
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

function soundMesh(bytes, siblings) {
  const { points, cells } = readMesh(bytes, siblings).mesh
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
  'periodic-22.msh',
  'periodic-41.msh',
  'version-1/run/mesh.npz',
].filter((name) => !name.endsWith('.geo'))

test.each(MESHES)('%s', (name) => fuzz(readFileSync(fixture(name)), soundMesh))

test('FreeFem', () => fuzz('4 2 2\n0 0 1\n1 0 1\n1 1 2\n0 1 2\n1 2 3 0\n1 3 4 0\n1 2 1\n3 4 2\n', soundMesh))

test.each(['node', 'ele', 'poly', 'edge'])('Triangle’s .%s', (extension) => {
  const read = (other) => readFileSync(fixture(`triangle/plate.1.${other}`))
  fuzz(read(extension), (bytes) => soundMesh(bytes, { extension, read }))
})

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

const { space } = RunFolder.open(fixture('version-1/run'))

test.each([
  ['run.json', parseManifest],
  ['frames.jsonl', (bytes) => parseLines(bytes, recordSchema)],
  ['view.json', (bytes) => validateView(parseJson(String(bytes)))],
  ['frames/00001.npz', (bytes) => readFrame(space, bytes)],
])('a run’s %s', (name, parse) => fuzz(readFileSync(fixture(`version-1/run/${name}`)), parse))
