import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { FIELDS } from '../src/analysis/fields'
import { probe } from '../src/analysis/probes'
import { referenceFor } from '../src/analysis/reference'
import { withReferenceFlow } from '../src/analysis/reference-flow'
import { toVtu } from '../src/export/vtk'
import { fieldScene } from '../src/figures/field-scene'
import { linesChart, wallChart } from '../src/figures/probe-charts'
import { readTable } from '../src/formats/table'
import { readReference } from '../src/storage/reference-file'
import { folderWith } from './mesh-support'
import { commandLine, fixture, gas, initialFrame, square } from './support'

const tableIn = (text) =>
  Object.fromEntries(readTable(Buffer.from(text)).columns.map(({ name, values }) => [name, values]))

describe('a table', () => {
  describe.each([
    ['fluent.xy', { Position: [0, 0.1, 0.2], 'Static Pressure': [101325, 101000, 100000] }],
    ['tecplot.dat', { x: [0, 0.1, 0.2], cp: [1, -0.4, -0.3] }],
    ['text-column.csv', { x: [0.1, 0.2], density: [1, 0.9] }],
    ['time-comment.txt', { 'column 1': [0, 0.1], 'column 2': [1, 0.9], 'column 3': [1, 0.8] }],
  ])('%s', (name, expected) => {
    const text = readFileSync(fixture(`reported/tables/${name}`), 'utf8')
    test.each([
      ['as it is', text],
      ['in UTF-16 with CRLF', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
      ['with CR and blank lines', text.replaceAll('\n', ' \r\r')],
    ])('gives all its rows %s', (_, variant) => expect(tableIn(variant)).toEqual(expected))
  })

  const NAMED = { x: [0, 0.5, 1000], p: [1.25, 2, -3] }
  const UNNAMED = { 'column 1': NAMED.x, 'column 2': NAMED.p }

  test.each([
    ['a comment with commas', '# Run 3, Mach 0.8, alpha 1.25\n0 1.25\n0.5 2\n1000 -3\n', UNNAMED],
    ['a comment of numbers', '# 1, 2\n% 3 4\n0,1.25\n# 7,8\n0.5,2\n1000,-3 # last, at 5\n', UNNAMED],
    ['a setting in a comment', '# M=0.8, Re=6e6\n0,1.25\n0.5,2\n1000,-3\n', UNNAMED],
    ['headings in a comment, above another', '# x p\n# t = 0.2, step 40\n0\t1.25\n0.5\t2\n1000\t-3\n', NAMED],
    ['a comment below the headings', 'x,p\n# first run, cold\n0,1.25\n0.5,2\n1000,-3\n', NAMED],
    ['a comment of two words below the headings', 'x p\n# first run\n0 1.25\n0.5 2\n1000 -3\n', NAMED],
    ['a line of units', 'x,p\nm,Pa\n0,1.25\n0.5,2\n1000,-3\n', NAMED],
    ['a remark of two lines', 'x,remark,p\n0,"a\nb, c",1.25\n0.5,,2\n１０００,,-3\n', NAMED],
    ['a title with numbers', 'Run 3, 12, 2024\nx,p\n0,1.25\n0.5,2\n1000,-3\n', NAMED],
    ['a count of rows above', '3\n0 1.25\n0.5 2\n1000 -3\n', UNNAMED],
    ['text first', 'tap;x;p\nA 1;0;1,25\nA 2;0,5;2\nB;1000;-3\n', NAMED],
    ['dates between', 'x,date,p\n0,2024-01-05,1.25\n0.5,05.01.2024,2\n1000,12:30,-3\n', NAMED],
    ['a remark on one row', 'x,p,remark\n0,1.25,\n0.5,2,"odd, but kept"\n1000,-3,\n', NAMED],
    ['a remark on the first row only', 'x,p,remark\n0,1.25,start\n0.5,2,\n1000,-3,\n', NAMED],
    ['words after blanks', 'x p source\n0 1.25 probe A\n0.5 2 tap\n1000 -3 probe 7\n', NAMED],
    ['aligned tabs', 'x\t\tp\n0\t\t\t1.25\n0.5\t\t2\n1000\t-3\n', NAMED],
    ['aligned tabs and no headings', '\t0\t\t1.25\n\t0.5\t\t2\n1000\t-3\n', UNNAMED],
    ['tabs with gaps', 'x\ta\tb\n0\t1\t\n1\t\t2\n', { x: [0, 1], a: [1, null], b: [null, 2] }],
    ['blanks and decimal commas', 'x p\n0,0 1,25\n0,5 2,0\n1000,0 -3,0\n', NAMED],
    [
      'Tecplot’s columns one after another',
      'TITLE = "a"\nVARIABLES = "x"\n"p"\nZONE I=3,\n DATAPACKING=BLOCK\n0 0.5 1000 1.25\n2 -3\n',
      NAMED,
    ],
    ['Tecplot’s bare names', 'variables=x, p\n0, 1.25\n0.5, 2\n1000, -3\n', NAMED],
  ])('with %s is read', (_, text, expected) => expect(tableIn(text)).toEqual(expected))

  test.each([
    ['x;p;q\n0;1;1 250\n1;2;1 300\n', /line 2: "1 250"/],
    ['x,p,q\n0,1,high\n1,2,3\n2,3,4\n', /line 2: "high"/],
    ['x,p\nabout 0,1\n1,2\n2,3\n', /line 2: "about 0"/],
    ['0.5 1.5\t2\t3\n0.6 1.5\t2\t3\n', /line 1: "0.5 1.5"/],
    ['0,1,high\n1,2,3\n2,3,4\n', /line 1/],
    ['variables=x,p\nzone\n0 1\n2\n', /do not fill 2 columns/],
    ['variables=x,y\nzone n=3, e=1, f=fepoint\n0 0\n1 0\n0 1\n1 2 3\n', /is a mesh/],
  ])('%j is refused', (text, cause) => expect(() => tableIn(text)).toThrow(cause))

  test.each([
    'variables="x/c","cp"\nzone t="upper"\n0 1\n1 2\nzone, t="lower"\n0 3\n',
    '(labels "Position" "Pressure Coefficient")\n((xy/key/label "upper")\n0 1\n1 2\n)\n((xy/key/label "lower")\n0 3\n)\n',
  ])('with several curves keeps them apart (%#)', (text) => {
    expect(referenceFor({ name: 'Lab', ...readTable(Buffer.from(text)) }, 'cp').columns).toEqual([
      { label: 'Lab: upper', x: [0, 1], y: [1, 2] },
      { label: 'Lab: lower', x: [0], y: [3] },
    ])
  })
})

describe('another solver’s result', () => {
  const PALETTE = { ink: 'black', series: ['red', 'blue'] }
  const stream = gas(1.4, 2, 0, 1)
  const frame = initialFrame({ mesh: square(300), initial: [gas('1 + x + 2*y', 'x', '-y', '3 - x')] })
  const { mesh } = frame.solution.space

  /** One quadrangle, or one hexahedron, with arrays that are functions of x and y. */
  function vtu(pointData, { cellData = {}, place = (x, y) => [x, y, 0], isThick = false } = {}) {
    const ring = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ]
    const corners = isThick ? [...ring, ...ring] : ring
    const array = (name, rows) =>
      `<DataArray type="Float64" Name="${name}" NumberOfComponents="${[rows[0]].flat().length}">${rows.flat().join(' ')}</DataArray>`
    const all = (data, places) =>
      Object.entries(data)
        .map(([name, at]) =>
          array(
            name,
            places.map((point) => at(...point)),
          ),
        )
        .join('')
    const cells =
      array('connectivity', [...corners.keys()]) +
      array('offsets', [corners.length]) +
      array('types', [isThick ? 12 : 9])
    return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="${corners.length}" NumberOfCells="1">
      <Points>${array(
        'Points',
        corners.map(([x, y], i) => place(x, y, i >> 2)),
      )}</Points><Cells>${cells}</Cells>
      <PointData>${all(pointData, corners)}</PointData><CellData>${all(cellData, [[0.5, 0.5]])}</CellData></Piece></UnstructuredGrid></VTKFile>`
  }
  const compared = (text, own = frame) =>
    withReferenceFlow(own, readReference(folderWith({ 'other.vtu': text })('other.vtu'), own.solution.space.mesh).flow)
  const valuesIn = (text, ...names) =>
    probe(
      compared(text).comparisons[0],
      names.map((name) => FIELDS[name]),
      [[0.25, 0.5]],
    ).map(([value]) => Number(value.toFixed(9)))

  test('is read as it is given, and the rest is worked out', () => {
    const su2 = vtu({ Density: () => 2, Momentum: (x) => [8 * x, 0, 0], Energy: () => 14, Mach: (x, y) => x + y })
    expect(valuesIn(su2, 'velocity_x', 'mach', 'schlieren')).toEqual([1, 0.75, NaN])
    expect(valuesIn(vtu({ Density: () => 2, Momentum: () => [4, 0, 0], Energy: () => 14 }), 'pressure')).toEqual([4])
  })

  test.each([
    ['one cell thick', [3, 4, 0], { isThick: true, place: (x, y, layer) => [x, y, layer] }],
    ['in another plane', [3, 0, 4], { place: (x, y) => [x, 0, y] }],
  ])('may be OpenFOAM’s: by cell, and %s', (_, velocity, shape) => {
    const foam = vtu({}, { cellData: { p: () => 6, T: () => 3, U: () => velocity, Cp: () => 1005 }, ...shape })
    expect(valuesIn(foam, 'density', 'velocity_y', 'speed')).toEqual([2, 4, 5])
    expect(compared(foam).comparisons[0].solution.given.cp).toBeUndefined()
  })

  test('goes on a line probe and into a difference', () => {
    const both = compared(vtu({ rho: (x) => 1 + x }))
    const [, { label, x, y }] = linesChart(
      { frame: both },
      { lines: [{ from: [0, 0.5], to: [1, 0.5] }] },
      PALETTE,
    ).curves
    expect(label).toBe('other')
    y.forEach((value, i) => expect(value).toBeCloseTo(1 + x[i], 12))
    const { range } = fieldScene(both, { comparison: 'difference' }).panels[0].sampled
    expect(range).toEqual([expect.closeTo(0, 6), expect.closeTo(2, 6)])
    expect(fieldScene(both, { comparison: 'difference', field: 'mach' }).subtracted.label).toBe(
      'other, which lacks this field',
    )
  })

  test('goes on the wall chart, though its wall lies a little off', () => {
    const text = vtu({ Pressure: (x) => 1 + 2.8 * x }, { place: (x, y) => [x, 0.004 + y, 0] })
    const both = compared(text, {
      ...frame,
      solution: { ...frame.solution, stream: { ...stream, velocityX: 2, velocityY: 0 } },
    })
    const [, { x, y }] = wallChart(
      { frame: both, wall: mesh.boundaries.find(({ name }) => name === 'bottom') },
      {},
      PALETTE,
    ).curves
    expect(x.length).toBeGreaterThan(9)
    y.forEach((cp, i) => expect(cp).toBeCloseTo(x[i], 5))
  })

  test('that is a run’s own export differs from it by nothing, jumps and all', () => {
    const own = initialFrame({
      mesh: square(300),
      initial: [gas('1 + x*y', 0, 0, 1), { where: 'x < 0.4', ...gas(3, 0, 0, 2) }],
    })
    const { sampled } = fieldScene(compared([...toVtu('', own, {})].join(''), own), { comparison: 'difference' })
      .panels[0]
    expect(Math.max(...sampled.values.map(Math.abs))).toBeLessThan(1e-7)
  })

  test('is refused if it has no field, or lies elsewhere', () => {
    expect(() => compared(vtu({ colour: () => 1 }))).toThrow(/only "colour"/)
    expect(() => compared(vtu({ p: () => 1 }, { place: (x, y) => [x + 1000, y, 0] }))).toThrow(/same origin and unit/)
  })

  test('is named by --reference, for figures and the report', () => {
    const spec = { mesh: square(60), initial: [stream], time: { end: 0.01, frames: 1 } }
    const at = folderWith({
      'case.json': JSON.stringify(spec),
      'su2 flow.vtu': vtu({ Density: (x) => 1 + x, Pressure: () => 1 }),
    })
    commandLine(at(), ['run', 'case.json', '--out', 'run'])
    const written = (...args) => {
      expect(commandLine(at(), [...args, 'run', '--reference', 'su2 flow.vtu']).stderr).toBe('')
      return readFileSync(at(args.at(-1)), 'utf8')
    }
    expect(written('export', '--format', 'svg', '--comparison', 'difference', '--out', 'a.svg')).toMatch(
      /− \(su2 flow\)/,
    )
    expect(
      written(
        'export',
        '--format',
        'svg',
        '--comparison',
        'side-by-side',
        '--layers',
        'colours,streamlines,arrows',
        '--out',
        'a.svg',
      ),
    ).not.toMatch(/NaN/)
    expect(written('export', '--format', 'svg', '--wall', 'bottom', '--out', 'a.svg')).toMatch(/>su2 flow</)
    expect(written('report', '--out', 'a.html')).toMatch(/su2 flow/)
  })
})
