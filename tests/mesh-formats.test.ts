import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { InputError } from '../src/base/errors'
import { readAirfoil } from '../src/formats/airfoil'
import { readMesh } from '../src/formats/read-mesh'
import { MESH_WRITERS } from '../src/formats/write-mesh'
import { readMeshFile } from '../src/storage/mesh-file'
import { describeMesh, read } from './mesh-support'
import { fixture, random, temporaryFolder } from './support'

// Each file is gmsh/plate.geo's mesh, as written by the program in its name.
const written = readdirSync(fixture('formats'))
test.each(written)('%s is the plate', (name) => {
  const { cells, area, edges } = read(readFileSync(fixture(`formats/${name}`)))
  expect({ cells, area }).toEqual({ cells: 16, area: 2 })
  expect(Object.values(edges).sort()).toEqual(name.endsWith('.msh') ? [12] : [2, 2, 4, 4])
})

const FLUENT = `(0 "A comment with a ) in it")\n(0 and (one) without quotes)\n(2 2)\n(10 (0 1 5 0 2))\n(12 (0 1 2 0))
(10 (1 1 5 1 2)(\n0 0\n1.0e+00 0\n1 1\n0 1\n2 0.5))\n(12 (2 1 2 1 0)(3 1))
(13 (3 1 1 2 2)(\n2 3 1 2\n))\n(13 (a 2 2 a 0)(\n2 4 1 1 0\n))\n(13 (b 3 6 3 2)(\n1 2 1 0\n3 4 1 0\n2 5 2 0\n3 5 0 2\n))
(45 (10 velocity-inlet entrée)())\n(39 (11 wall walls 1)(\n(material . aluminum)))\n`

function binaryFluent() {
  const section = (index, header, array) => [
    `(${index} (${header})(`,
    Buffer.from(array.buffer),
    `)\nEnd of Binary Section   ${index})\n`,
  ]
  return Buffer.concat(
    [
      '(2 2)\n',
      ...section(3010, '1 1 5 1 2', Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, 2, 0.5)),
      ...section(2012, '2 1 2 1 0', Int32Array.of(3, 1)),
      ...section(2013, '3 1 1 2 2', Int32Array.of(2, 3, 1, 2)),
      ...section(2013, 'a 2 2 a 0', Int32Array.of(2, 4, 1, 1, 0)),
      ...section(3013, 'b 3 6 3 2', Int32Array.of(1, 2, 1, 0, 3, 4, 1, 0, 2, 5, 2, 0, 3, 5, 0, 2)),
      '(45 (10 velocity-inlet entrée)())(45 (11 wall walls)())',
    ].map((part) => Buffer.from(part)),
  )
}

const ABAQUS = `*Heading\n** A comment\n*Part, name=Plate\n*Node\n1, 0., 0.\n2, 1., 0.\n3, 1., 1.\n4, , 1.\n*Element, type=CPE4R,\n elset=all\n1, 1, 2,\n3, 4
*Nset, nset=Floor, generate\n1, 2, 1\n*End Part\n*Assembly, name=A\n*Instance, name=One, part=PLATE\n*End Instance
*Instance, name=Two, part=Plate\n2., 0., 0.\n2., 0., 0., 2., 0., 1., 90.\n*End Instance
*Elset, elset=_in_S4, internal, instance=One\n1,\n*Surface, type=ELEMENT, name="the inlet"\n_in_S4, S4\n*Surface, name=outlet\nTwo.all, S1\n*End Assembly\n`

const MEDIT = `# A comment\nMeshVersionFormatted\n1\nDimension\n2\nIdentifier\n"from End to end"\nVertices 4\n0 0 1  1 0 1\n1 1 1 # here too\n0 1 1\nCorners 2 1 2
Edges\n1\n4 1 5\nTriangles\n2\n1 2 3 0\n1 3 4 0\nTetrahedra 0\nEnd\n`

const FREEFEM = '4 2 2\n0 0 1\n1 0 1\n1 1 2\n0 1 2\n1 2 3 0\n1 3 4 0\n1 2 1\n3 4 2\n'
const STRUCTURED =
  '# vtk DataFile Version 2.0\n\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 3 2 1\nPOINTS 6 float\n0 0 0 1 0 0 2 0 0\n0 1 0 1 1 0 2 1 0\n'

const SAMPLES = [
  ['Fluent', FLUENT, { format: 'fluent', cells: 3, area: 1.5, edges: { entrée: 1, walls: 4 } }],
  ['Abaqus', ABAQUS, { format: 'abaqus', cells: 4, area: 2, edges: { 'the inlet': 1, outlet: 1, untagged: 4 } }],
  ['Medit', MEDIT, { format: 'medit', cells: 2, area: 1, edges: { 5: 1, untagged: 3 } }],
  ['FreeFem', FREEFEM, { format: 'freefem', cells: 2, area: 1, edges: { 1: 1, 2: 1, untagged: 2 } }],
  ['a structured VTK grid', STRUCTURED, { format: 'vtk-legacy', cells: 4, area: 2, edges: { untagged: 6 } }],
  ['VTU', readFileSync(fixture('formats/vtk9-base64-zlib.vtu'), 'utf8'), { format: 'vtu', cells: 16, area: 2 }],
]

describe.each(SAMPLES)('%s', (_, text, expected) => {
  test('is read', () => expect(read(text)).toMatchObject(expected))

  test.each([
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['a byte-order mark and CRLF', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['Windows-1252 and CR', Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
    ['tabs and blank lines', text.replace(/(\d,?) /g, '$1\t').replaceAll('\n', ' \n\n')],
  ])('is the same with %s', (_, variant) => expect(read(variant)).toEqual(read(text)))
})

test('binary Fluent is the same as text', () => {
  expect(read(binaryFluent())).toEqual(read(FLUENT))
})

test('a damaged file ends in a mesh or a clear error', () => {
  const next = random(5)
  const files = [
    ...written.map((name) => readFileSync(fixture(`formats/${name}`))),
    ...SAMPLES.map(([, text]) => Buffer.from(text)),
    binaryFluent(),
  ]
  for (const file of files) {
    for (let trial = 0; trial < 150; trial++) {
      const place = Math.floor(next() * file.length)
      const damaged =
        trial % 3 === 0
          ? file.subarray(0, place)
          : Buffer.from(file).fill(
              trial % 3 === 1 ? 0x39 : 256 * next(),
              place,
              Math.min(file.length, place + 1 + (trial % 7)),
            )
      try {
        expect(read(damaged).cells).toBeGreaterThan(0)
      } catch (error) {
        expect(error, damaged.toString('latin1')).toBeInstanceOf(InputError)
      }
    }
  }
})

test.each([
  ['Fluent in 3D', FLUENT.replace('(2 2)', '(2 3)'), /line 4: this is a 3D mesh/],
  ['Fluent without its last faces', FLUENT.slice(0, FLUENT.indexOf('(13 (b')), /cell 1 do not close/],
  ['Fluent with a vast count', FLUENT.replace('1 1 5 1 2', '1 1 ffffffff 1 2'), /4,294,967,295 nodes/],
  ['Abaqus tetrahedra', ABAQUS.replace('CPE4R', 'C3D4'), /3D mesh/],
  ['a missing Abaqus include', `*Heading\n*Include, input=mesh.inp\n`, /line 2: .*"mesh.inp" is not there/],
  ['Medit tetrahedra', MEDIT.replace('Tetrahedra 0', 'Tetrahedra 1 1 2 3 4 0'), /3D mesh/],
  ['Medit cells of fourth order', MEDIT.replace('Tetrahedra 0', 'TrianglesP4 1'), /"trianglesp4"/],
  ['a low Medit count', MEDIT.replace('Triangles\n2', 'Triangles\n1'), /line 19: .*too low/],
  ['FreeFem cut short', FREEFEM.slice(0, -6), /cut short/],
  [
    'LZMA',
    readFileSync(fixture('formats/vtk9-base64-zlib.vtu'), 'utf8').replace('ZLib', 'LZMA'),
    /zlib, LZ4 or no compression/,
  ],
  ['a Gmsh geometry', readFileSync(fixture('gmsh/plate.geo')), /mesh it with "gmsh -2"/],
])('%s is refused with the cause', (_, content, cause) => {
  expect(() => read(content)).toThrow(cause)
})

describe('Triangle', () => {
  const plate = { format: 'triangle', area: 2 }

  test.each(['node', 'ele', 'poly', 'edge'])('opens from its .%s', (extension) => {
    expect(describeMesh(readMeshFile(fixture(`triangle/plate.1.${extension}`)))).toMatchObject({
      ...plate,
      edges: { 2: 1, 3: 1, 4: 1, 7: 1 },
    })
  })

  test('finds its files in upper case, and has the same boundaries by .poly as by .edge', () => {
    const folder = temporaryFolder()
    for (const extension of ['node', 'ele', 'poly'])
      copyFileSync(fixture(`triangle/plate.1.${extension}`), join(folder, `é 1.${extension.toUpperCase()}`))
    expect(describeMesh(readMeshFile(join(folder, 'é 1.ELE')))).toEqual(
      describeMesh(readMeshFile(fixture('triangle/plate.1.node'))),
    )
  })

  test('says which file is missing or at fault', () => {
    expect(() => readMeshFile(fixture('triangle/plate.poly'))).toThrow(/no \.ele file/)
    const folder = temporaryFolder()
    copyFileSync(fixture('triangle/plate.1.node'), join(folder, 'a.node'))
    writeFileSync(join(folder, 'a.ele'), '1 3 0\n1 1 2 x\n')
    expect(() => readMeshFile(join(folder, 'a.node'))).toThrow(/its \.ele file: line 2/)
  })
})

test.each(Object.keys(MESH_WRITERS))('a mesh that is saved as %s reads back to the bit', (format) => {
  const { mesh } = readMeshFile(fixture('formats/gmsh.mesh'))
  const { mesh: again, warnings } = readMesh(Buffer.from([...MESH_WRITERS[format](mesh)].join('')))
  const plain = ({ points, cells, boundaries }) => ({
    points,
    cells,
    boundaries: boundaries.map(({ name, sides }) => [name, sides]),
  })
  expect([plain(again), warnings]).toEqual([plain(mesh), []])
})

describe('an airfoil', () => {
  const upper = [
    [0, 0],
    [0.1, 0.05],
    [0.5, 0.06],
    [1, 0.001],
  ]
  const lower = upper.map(([x, y]) => [x, -y / 2 + 0])
  const lines = (points, between = '  ') => points.map((point) => ` ${point.join(between)}\n`).join('')
  const selig = [...upper.toReversed(), ...lower]

  test.each([
    ['in Selig’s layout', `NACA 0012 (12 %)\n${lines(selig)}`],
    ['in Lednicer’s', `A wing\n 4.  4.\n\n${lines(upper)}\n${lines(lower)}`],
    ['with no title, and commas', lines(selig, ',')],
    ['from a spreadsheet', `x;y\r\n${lines(selig, ';').replaceAll('.', ',')}`],
  ])('is read %s', (_, text) => expect(readAirfoil(Buffer.from(text))).toEqual(selig))

  test.each([
    [`A\n${lines(selig.slice(0, -1))}`, /incomplete/],
    [`A\n4 5\n${lines(upper)}${lines(lower)}`, /should have 9 points/],
    [`A\n1.01 0\n1.005 ...\n${lines(selig)}`, /line 3/],
    [`A\n${lines(upper)}oops\n${lines(lower)}`, /line 6/],
  ])('is refused when it is damaged (%#)', (text, cause) => expect(() => readAirfoil(Buffer.from(text))).toThrow(cause))
})
