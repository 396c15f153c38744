import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { InputError } from '../src/base/errors'
import { readMesh } from '../src/formats/read-mesh'
import { Scanner } from '../src/formats/scanner'
import { readStoredMesh, writeStoredMesh } from '../src/formats/stored-mesh'
import { summarizeMesh } from '../src/mesh/summary'
import { readAirfoilFile, readMeshFile } from '../src/storage/mesh-file'
import { fixture, gas, hasShared, setUp, shared, solve, stateGap } from './support'

const read = (text) => readMesh(Buffer.from(text))
const edgesByName = ({ boundaries }) => Object.fromEntries(boundaries.map(({ name, edges }) => [name, edges]))

function checkOutline(path) {
  const geometry = {
    domain: {
      rectangle: [
        [-1, -1],
        [2, 1],
      ],
    },
    holes: [{ airfoil: readAirfoilFile(path) }],
    size: 0.5,
  }
  expect(6 - summarizeMesh(setUp({ mesh: { geometry }, initial: [gas(1, 0, 0, 1)] }).source).size).toBeCloseTo(
    0.07784,
    4,
  )
}

function checkEntry(path, entry) {
  if (entry.expect === 'outline') return checkOutline(path)
  if (entry.expect === 'refuse')
    return expect(() => readMeshFile(path)).toThrow(new RegExp(`: .*(${entry.says ?? '3D mesh'})`, 'i'))
  const loaded = readMeshFile(path)
  const summary = summarizeMesh(loaded)
  const stream = gas(1.4, 0.6, 0.3, 1)
  for (const name of ['K1T0', 'K2T1']) {
    const document = { initial: [stream], boundaries: { '*': { type: 'farfield', ...stream } }, scheme: { name } }
    const { state, initial } = solve(document, { mesh: loaded.mesh, steps: 50 })
    expect(stateGap(state, initial), 'a uniform stream stays uniform').toBeLessThan(1e-10)
  }
  expect(summary).toMatchObject({
    cells: entry.triangles,
    vertices: entry.vertices,
    boundaryEdges: entry.boundaryEdges,
  })
  // The stated area is that of the numbers before they were rounded.
  expect(summary.size / entry.area).toBeCloseTo(1, entry.file.startsWith('single-precision') ? 7 : 9)
  if (entry.boundaries) expect(edgesByName(summary)).toEqual(entry.boundaries)
  if (entry.format) expect(summary.format).toBe(entry.format)
  if (entry.warns) expect(summary.warnings).not.toEqual([])
}

const entries = (path) => JSON.parse(readFileSync(path, 'utf8'))

test.each(entries(fixture('awkward/expected.json')))('$file: $what', (entry) =>
  checkEntry(fixture(`awkward/${entry.file}`), entry),
)

test.each(entries(fixture('reported/meshes/expected.json')))('$file: $what', (entry) =>
  checkEntry(fixture(`reported/meshes/${entry.file}`), entry),
)

describe.skipIf(!hasShared)('public meshes', () => {
  const manifest = hasShared ? entries(shared('meshes/public/manifest.json')) : []
  // The manifest counts this one's halo.
  const corrections = {
    'su2_poiseuille_periodic.su2': { triangles: 5000, vertices: 2601, boundaryEdges: 200, area: 1 },
  }
  test.each(manifest)('$file', (entry) =>
    checkEntry(shared(`meshes/public/${entry.file}`), { ...entry, ...corrections[entry.file] }),
  )

  const reported = hasShared ? entries(shared('reported/meshes/expected.json')) : []
  test.each(reported.filter(({ source }) => source))('$file: $what', (entry) =>
    checkEntry(shared(`reported/meshes/${entry.file}`), entry),
  )
})

const gmshFiles = readdirSync(fixture('gmsh')).filter((name) => name.endsWith('.msh'))

describe.each(gmshFiles)('Gmsh %s', (name) => {
  const bytes = readFileSync(fixture(`gmsh/${name}`))

  test('is the plate with its boundary names', () => {
    const summary = summarizeMesh(readMesh(bytes))
    expect(summary).toMatchObject({ cells: 16, vertices: 15 })
    expect(summary.size).toBeCloseTo(2, 12)
    expect(edgesByName(summary)).toEqual({ inlet: 2, 'lower wall': 4, 7: 2, untagged: 4 })
  })

  test('is refused wherever it is cut short', () => {
    for (let length = 0; length < bytes.lastIndexOf('$EndElements') + 11; length += 3) {
      expect(() => readMesh(bytes.subarray(0, length)), `after ${length} bytes`).toThrow(InputError)
    }
  })
})

const SU2 = `% A square\nNDIME= 2\nNELEM= 1\n9 0 1 2 3 0\nNPOIN= 4\n0 0 0\n1.5 0 1\n1.5 1 2\n0 1 3\nNMARK= 1\nMARKER_TAG= cœur\nMARKER_ELEMS= 1\n3 3 0\n`
const GMSH = readFileSync(fixture('gmsh/41-text.msh'), 'utf8').replace('inlet', 'cœur')

describe.each([
  ['SU2', SU2],
  ['Gmsh', GMSH],
])('%s as people save it', (_, text) => {
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le')
  test.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['UTF-16 with no mark', utf16.subarray(2)],
    ['Windows-1252', Buffer.from(text.replace('œ', '\x9c'), 'latin1')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['tabs', text.replace(/(\d) /g, '$1\t')],
    ['blank lines and stray blanks', `\n${text.replaceAll('\n', ' \n\n  ')}`],
    ['no last line end', text.trimEnd()],
    ['lower-case keywords', text.replace(/^(\$\w+|[A-Z_]+=)/gm, (word) => word.toLowerCase())],
  ])('%s changes nothing', (_, variant) => {
    const loaded = readMesh(Buffer.from(variant))
    expect(loaded).toEqual(read(text))
    expect(loaded.mesh.boundaries[0].name).toBe('cœur')
  })
})

test.each([
  ['decimal commas', SU2.replace('1.5 0 1', '1,5 0 1'), /line 7: .*"1,5".*decimal points/],
  ['a short line', SU2.replace('9 0 1 2 3 0', '9 0 1 2'), /line 4: the line stops/],
  ['a count that is too low', SU2.replace('NPOIN= 4', 'NPOIN= 3'), /line 9: .*too low/],
  ['a count that no file could hold', SU2.replace('NPOIN= 4', 'NPOIN= 4000000000'), /4,000,000,000 points/],
  ['a missing marker', SU2.replace('NMARK= 1', 'NMARK= 2'), /cut short/],
  ['three dimensions', SU2.replace('NDIME= 2', 'NDIME= 3'), /in 3D/],
  ['a missing zone', `NZONE= 2\nIZONE= 1\n${SU2}`, /the last of its zones/],
  ['a coordinate that is not a number', SU2.replace('1.5 1 2', 'nan 1 2'), /line 8: .*"nan"/],
  ['a quadrangle that crosses itself', SU2.replace('9 0 1 2 3', '9 0 2 1 3'), /cell 0.*crosses itself/],
  ['Gmsh 3', GMSH.replace('4.1 0 8', '3 0 8'), /version 3 .* to version 4\.1/],
  ['a letter', 'Dear all,\n', /not a mesh format/],
  ['nothing', '', /empty/],
])('%s is refused with the cause', (_, text, cause) => {
  expect(() => read(text)).toThrow(cause)
})

test('numbers are read to the same bits as JavaScript reads them', () => {
  const words = [
    '0.1',
    '-0.03999999999992186',
    '9007199254740993',
    '0.30000000000000004',
    '1e-310',
    '+.5',
    '7.',
    '123456.7890123456789',
  ]
  const scanner = new Scanner(Buffer.from(words.join(' ')))
  expect(words.map(() => scanner.real('a number'))).toEqual(words.map(Number))
})

test('a stored mesh comes back whole', () => {
  const { mesh } = read(GMSH)
  expect(readStoredMesh(Buffer.concat(writeStoredMesh(mesh)))).toEqual(mesh)
})
