// The parts of each format that change what a file means.
import { readFileSync, symlinkSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { quote } from '../src/base/wording'
import { meshCase } from '../src/case/starter'
import { readMesh } from '../src/formats/read-mesh'
import { readMeshFile } from '../src/storage/mesh-file'
import { describeMesh, folderWith, geometryOf, read } from './mesh-support'
import { commandLine, fixture, gas } from './support'

const reported = (name) => readFileSync(fixture(`reported/meshes/${name}`), 'utf8')
const readFrom = (files, name = Object.keys(files)[0]) => describeMesh(readMeshFile(folderWith(files)(name)))

describe('Abaqus', () => {
  const NODES = '1, 0., 0.\n2, 1., 0.\n3, 2., 0.\n4, 0., 1.\n5, 1., 1.\n6, 2., 1.\n'
  const CELLS = '*Element, type=CPS4, elset=all\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n'
  const PLATE = `*Node\n${NODES}${CELLS}`

  test.each([
    ['a shift', '5., 7., 0.', [5, 7], [7, 8]],
    ['a turn, with z kept', '0., 0., 0., 0., 3., 9.', [-1, 0], [0, 2]],
    ['a mirror', '0., 0., 0., 1., 0., 0.\n0., -1., 0.', [0, -1], [2, 0]],
  ])('*System gives %s', (_, lines, min, max) => {
    const { box } = read(`*Heading\n*System\n${lines}\n${PLATE}`)
    expect([...box.min, ...box.max].map((value) => value + 0)).toEqual([...min, ...max])
  })

  test('a *System ends with its part, and nodes may be polar', () => {
    expect(read(`*Part, name=a\n*System\n9., 0., 0.\n*End Part\n*Part, name=b\n${PLATE}*End Part\n`).box.max).toEqual([
      2, 1,
    ])
    expect(read('*Node, system=C\n1, 0, 0\n2, 2, 0\n3, 2, 90\n*Element, type=CPS3\n1, 1, 2, 3\n').area).toBe(2)
  })

  test('a surface with no face is the free sides of its elements, whose set may come later', () => {
    expect(read(`${PLATE}*Surface, name=skin\nall,\n`).edges).toEqual({ skin: 6 })
    expect(read(`${PLATE}*Surface, name=skin\nleft\n*Elset, elset=left\n1\n`).edges).toEqual({ skin: 3, untagged: 3 })
  })

  test.each([
    ['*Surface, name=top\nall, SPOS\n', /no edge of the mesh: "top"/],
    ['*Surface, name=top\nmissing, S3\n', /the set "missing"/],
    ['*Surface, name=top, type=NODE\n4\n5\n', /Sets of nodes are not boundaries: "top"/],
    ['*Surface, name=punch, type=SEGMENTS\nSTART, 0, 0\n', /the surface "punch"/],
    ['*Equation\n2\n1, 1, 1., 3, 1, -1.\n', /\*equation is not used/],
    ['*Elset, elset=steel\n2\n', /regions .* "steel"/],
  ])('%j is not used, and that is said', (lines, note) => expect(read(PLATE + lines).notes).toMatch(note))

  test('tied surfaces are joined, where others stay a wall', () => {
    const two = reported('single-precision-seam.inp').replace('*End Assembly\n', '')
    const surfaces =
      '*Elset, elset=a, instance=P-1\n1, 2, 3\n*Elset, elset=b, instance=P-2\n1, 2, 3\n*Surface, name=A\na, S2\n*Surface, name=B\nb, S4\n'
    expect(read(two + surfaces).edges).toEqual({ A: 3, B: 3, untagged: 10 })
    expect(read(`${two}${surfaces}*Tie, name=t\nB, A\n`).edges).toEqual({ untagged: 10 })
  })

  test.each([
    { 'a.inp': '*Heading\n*Include, input=Parts\\Mesh.INP\n', 'parts/mesh.inp': PLATE },
    {
      'a.inp': `*Node\n*INCLUDE, INPUT="all nodes.txt"\n${CELLS}`,
      'all nodes.txt': Buffer.from(`\uFEFF${NODES}`, 'utf16le'),
    },
    { 'a.inp': `*Node, input=nodes\n${CELLS}`, 'nodes.gz': gzipSync(NODES) },
    {
      'a.inp': '*Include, input=in/b.inp',
      'in/b.inp': `*Include, input=c.inp\n${CELLS}`,
      'in/c.inp': `*Node\n${NODES}`,
    },
  ])('an included file is read in its place (%#)', (files) => expect(readFrom(files)).toEqual(read(PLATE)))

  test('a fault in an included file names that file, and a circle is refused', () => {
    expect(() => readFrom({ 'a.inp': '*Include, input=b.inp\n', 'b.inp': '*Node\n1, x, 0\n' })).toThrow(
      /in "b.inp", line 2/,
    )
    expect(() => readFrom({ 'a.inp': '*Include, input=a.inp\n' })).toThrow(/includes itself/)
  })

  test('nothing is read from outside the mesh’s folder', () => {
    const at = folderWith({ 'outside.inp': PLATE, 'job/keep': '' })
    symlinkSync(at('outside.inp'), at('job/link.inp'))
    symlinkSync(at(), at('job/up'))
    for (const path of [
      '../outside.inp',
      '..\\outside.inp',
      at('outside.inp'),
      'link.inp',
      'LINK.inp',
      'up/outside.inp',
      '../none.inp',
    ]) {
      folderWith({ 'job/a.inp': `*Include, input=${path}\n` }, at())
      expect(() => readMeshFile(at('job/a.inp')), path).toThrow(/outside the mesh’s own folder/)
    }
  })
})

describe('Fluent', () => {
  const WALL = reported('two-sided-wall.msh')

  test('a wall and its shadow each keep their own face', () => {
    const text = WALL.replace('2 5 1 2\n))', '2 5 1 0\n))\n(13 (6 8 8 3 2)(\n5 2 2 0\n))(45 (6 wall plate-shadow)())')
    const { boundaries } = readMesh(Buffer.from(text)).mesh
    const cellsOf = (name) =>
      [...boundaries.find((each) => each.name === name).sides].map((side) => Math.floor(side / 6))
    expect([cellsOf('plate'), cellsOf('plate-shadow')]).toEqual([[0], [1]])
  })

  test('a fan lets gas pass, and an interior face of a solid is a boundary', () => {
    expect(read(WALL.replace('wall plate', 'fan plate'))).toMatchObject({ vertices: 6, edges: { outer: 6 } })
    expect(read(reported('solid-zone.msh').replace('wall plate', 'interior seam')).edges).toEqual({ seam: 1, outer: 3 })
  })

  test('an interior zone that the user has named is pointed out', () => {
    const points = '(10 (1 1 5 1 2)(0 0 2 0 2 2 0 2 1 1))(12 (2 1 4 1 1))'
    const inside = '(13 (3 1 3 2 2)(2 5 1 2 3 5 2 3 4 5 3 4))(13 (4 4 4 2 2)(1 5 4 1))(45 (4 interior survey)())'
    const { notes } = read(`${points}${inside}(13 (5 5 8 3 2)(1 2 1 0 2 3 2 0 3 4 3 0 4 1 4 0))`)
    expect(notes).toBe('Gas passes through zones of the type "interior": "survey".')
  })

  test('a solid is known by its number too, and a mesh of nothing else is gas', () => {
    expect(read(reported('solid-zone.msh').replace('(45 (5 solid block)())', '')).area).toBe(1)
    expect(read(WALL.replace('fluid gas', 'solid body'))).toMatchObject({
      area: 2,
      notes: expect.stringMatching(/read as gas/),
    })
  })

  test('a zone’s type proposes its condition where its name says nothing', () => {
    const { boundaries } = meshCase(
      '',
      '',
      readMesh(Buffer.from(WALL.replace('wall outer', 'pressure-far-field outer'))),
    )
    expect(Object.values(boundaries).map(({ type }) => type)).toEqual(['farfield', 'wall'])
  })
})

describe('SU2', () => {
  const zone = (width) =>
    `NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n${width} 0\n${width} 1\n0 1\nNMARK= 1\nMARKER_TAG= side-${width}\nMARKER_ELEMS= 1\n3 0 1\n`
  const ZONES = `NZONE= 2\nIZONE= 1\n${zone(1)}FFD_NBOX= 1\nFFD_TAG= 0\nwall 1 2\n\nIZONE= 2\n${zone(3)}`

  test.each([ZONES, zone(1) + zone(3)])('each zone can be read (%#)', (text) => {
    const [first, second] = [1, 2].map((choice) => readMesh(Buffer.from(text), undefined, choice))
    expect([first, second].map((loaded) => [loaded.zoneCount, describeMesh(loaded).area])).toEqual([
      [2, 1],
      [2, 3],
    ])
  })

  test('the command line and a case insist on a choice', () => {
    const spec = { mesh: { file: 'two.su2' }, initial: [gas(1, 0, 0, 1)], time: { end: 0.01, frames: 1 } }
    const at = folderWith({ 'two.su2': ZONES, 'case.json': JSON.stringify(spec) })
    const run = (...args) => commandLine(at(), args)
    expect(run('mesh', 'info', 'two.su2').stderr).toMatch(/--zone is needed.*several zones.*1 to 2/)
    expect(run('mesh', 'info', 'two.su2', '--zone', '3').stderr).toMatch(/only 2 zones/)
    expect(JSON.parse(run('mesh', 'info', 'two.su2', '--zone', '2', '--json').stdout).area).toBe(3)
    expect(run('run', 'case.json', '--out', 'run').stderr).toMatch(/mesh\.zone is needed/)
    expect(run('run', 'case.json', '--out', 'run', '--zone', '2').status).toBe(0)
    expect(JSON.parse(run('mesh', 'info', 'run/case.json', '--json').stdout).area).toBe(3)
  })

  test('its own high-order cells list their nodes row by row', () => {
    const points = [0, 1, 2].flatMap((j) => [0, 1, 2].map((i) => `${i} ${j}\n`)).join('')
    const file = (cell) =>
      `NDIME= 2\nNELEM= 1\n${cell}\nNPOIN= 9\n${points}NMARK= 1\nMARKER_TAG= floor\nMARKER_ELEMS= 1\n103 0 1 2\n`
    expect(read(file('109 0 1 2 3 4 5 6 7 8 0'))).toMatchObject({ area: 4, edges: { floor: 1, untagged: 3 } })
    expect(read(file('40105 0 1 2 3 4 6 0'))).toMatchObject({ area: 2, edges: { floor: 1, untagged: 2 } })
  })

  test.each(['NPOIN= 8 4', 'NPOIN= 8'])('a halo is left out, with %j', (count) => {
    const markers = [
      ['left', '3 0 1'],
      ['right', '3 4 5'],
      ['SEND_RECEIVE', 'SEND_TO= -1', '1 4 1', '1 5 1', '1 6 1', '1 7 1'],
    ]
    const text = `NDIME= 2\nNELEM= 3\n9 0 2 3 1\n9 2 4 5 3\n9 4 6 7 5\n${count}\n${[0, 1, 2, 3].map((x) => `${x} 0\n${x} 1\n`).join('')}NMARK= 3\n${markers
      .map(([name, ...rows]) => `MARKER_TAG= ${name}\nMARKER_ELEMS= ${Math.min(4, rows.length)}\n${rows.join('\n')}\n`)
      .join('')}`
    expect(read(text)).toMatchObject({
      area: 2,
      edges: { left: 1, right: 1, untagged: 4 },
      notes: expect.stringMatching(/1 halo cell/),
    })
  })

  test('an offset of the angle of attack is not used, and that is said', () => {
    expect(read(`AOA_OFFSET= 2.5\n${zone(1)}`).notes).toMatch(/"AOA_OFFSET= 2.5" is not used/)
    expect(read(`AOA_OFFSET= 0\n${zone(1)}`).notes).not.toMatch(/AOA/)
  })
})

describe('VTK', () => {
  const LABELS = reported('negative-labels.vtk')

  test('Gmsh’s own array keeps its meaning: a sign is a direction, and -1 is no group', () => {
    expect(read(LABELS.replace('cell_tags', 'CellEntityIds')).edges).toEqual({ 2: 2, 3: 1, untagged: 1 })
  })

  test('an array of fractions is not taken for labels, and that is said', () => {
    const { edges, notes } = read(LABELS.replace(' int ', ' float ').replace('-1 -2', '0.5 1e0'))
    expect(edges).toEqual({ untagged: 4 })
    expect(notes).toMatch(/from "cell_tags".*whole numbers/)
  })

  test('an array with another name is pointed out', () => {
    expect(read(LABELS.replace('cell_tags', 'c%C3%B4t%C3%A9'))).toMatchObject({
      edges: { untagged: 4 },
      notes: expect.stringMatching(/from "côté"/),
    })
  })

  test('so are regions, and markers on points', () => {
    expect(read(LABELS.replace('0 0 -1', '7 8 -1')).notes).toMatch(/regions .* "7" and "8"/)
    const square = 'POINTS 4 float\n0 0 0 1 0 0 1 1 0 0 1 0\nPOLYGONS 1 5\n4 0 1 2 3\n'
    const text = `# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\n${square}POINT_DATA 4\nSCALARS marker int\n1 1 2 2\n`
    expect(read(text).notes).toMatch(/from "marker"/)
  })

  test('cell data for too few cells are refused', () => {
    expect(() => read(LABELS.replace('CELL_DATA 6', 'CELL_DATA 4').replace('0 0 -1', '-1'))).toThrow(/do not fit/)
  })

  test('a polygon with a dent, and with corners in line, is split', () => {
    const corners = '0 0 0 1 0 0 2 0 0 2 2 0 1 0.5 0 0 2 0'
    const text = `# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 6 float\n${corners}\nPOLYGONS 1 7\n6 0 1 2 3 4 5\n`
    expect(read(text)).toMatchObject({ cells: 4, area: 2.5, edges: { untagged: 6 } })
  })
})

test('a section of Gmsh’s that is not known is named', () => {
  expect(read(`${reported('gmsh-4.0.msh')}$Curving\n1\n$EndCurving\n`).notes).toMatch(/"\$Curving"/)
})

describe('UNV', () => {
  const row = (...numbers) => `${numbers.map((number) => String(number).padStart(10)).join('')}\n`
  const set = (kind, body) => `    -1\n  ${kind}\n${body}    -1\n`
  const points = [
    [0, 0],
    [1, 0],
    [2, 0],
    [1, 1],
    [0, 2],
    [0, 1],
  ]
  // As Salome writes a mesh of second order.
  const SALOME = [
    set(
      164,
      '         1  SI: Meter (newton)         2\n    1.0000000000000000E+3    1.0000000000000000E+0    1.0000000000000000E+0\n    2.7314999999999998E+2\n',
    ),
    set(2420, `${row(1)}SMESH_Mesh\n${row(1, 0, 0)}Global Cartesian Coordinate System\n   1.0E+0   0.0E+0   0.0E+0\n`),
    set(2411, points.map((point, i) => row(i + 1, 1, 1, 11) + row(...point, 0)).join('')),
    set(2412, row(1, 22, 2, 1, 7, 3) + row(0, 1, 1) + row(1, 2, 3) + row(2, 42, 2, 1, 7, 6) + row(1, 2, 3, 4, 5, 6)),
    set(
      2467,
      `${row(1, 0, 0, 0, 0, 0, 0, 1)}entrée d’air\n${row(8, 1, 0, 0)}${row(2, 0, 0, 0, 0, 0, 0, 2)}side\n${row(7, 1, 0, 0, 7, 5, 0, 0)}`,
    ),
  ].join('')

  test('has its corners among its other nodes, and says its unit and its sets of nodes', () => {
    const { area, edges, notes } = read(SALOME)
    expect({ area, edges }).toEqual({ area: 2, edges: { 'entrée d’air': 1, untagged: 2 } })
    expect(notes).toMatch(/scale the mesh by 0.001[^]*"side"/)
  })

  test('is refused if it is cut short', () => expect(() => read(SALOME.slice(0, -7))).toThrow(/cut short/))
})

const VARIANTS = {
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'a byte-order mark and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  CR: (text) => text.replaceAll('\n', '\r'),
  'tabs and blank lines': (text) => `\n${text.replace(/(\d) +/g, '$1\t').replaceAll('\n', ' \n\n')}`,
  'no last line end': (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
}

describe.each(Object.entries(VARIANTS))('with %s', (_, change) => {
  const FOAM = ['points', 'faces', 'owner', 'boundary'].map((name) => `foam-case/constant/polyMesh/${name}`)

  test.each([
    ['box.unv'],
    ['grid.xyz'],
    ['gmsh-4.0.msh'],
    ['ffd-box.su2'],
    ['local-system.inp'],
    ['solid-zone.msh'],
    FOAM,
  ])('%s is the same', (...names) => {
    const at = folderWith(Object.fromEntries(names.map((name) => [name, change(reported(name))])))
    expect(geometryOf(readMeshFile(at(names[0])))).toEqual(
      geometryOf(readMeshFile(fixture(`reported/meshes/${names[0]}`))),
    )
  })
})

test('a packed file with a wrong byte is refused', () => {
  const packed = gzipSync(reported('grid.xyz'), { level: 0 })
  packed[packed.indexOf('3.33')]++
  expect(() => readFrom({ 'grid.gz': packed })).toThrow(/packed file is damaged/)
})

test('an OpenFOAM mesh is not read through a link that leaves its case', () => {
  const at = folderWith({ 'case.foam': '', 'constant/keep': '' })
  symlinkSync(fixture('reported/meshes/foam-case/constant/polyMesh'), at('constant/polyMesh'))
  expect(() => readMeshFile(at('case.foam'))).toThrow(/outside the mesh’s own folder/)
  expect(describeMesh(readMeshFile(at('constant/polyMesh'))).cells).toBe(16)
})

test('a message keeps tabs and accents, and no code that a terminal would obey', () => {
  expect(quote('a\tcœur\x1b[2J')).toBe('"a\tcœur\uFFFD[2J"')
  const at = folderWith({ 'é.su2': Buffer.from('NDIME= 2\nentr\xe9e\t1\n', 'latin1') })
  expect(commandLine(at(), ['mesh', 'info', 'é.su2']).stderr).toMatch(/é\.su2: line 2: .*"entrée\t1"/)
})
