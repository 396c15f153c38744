import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { XMLParser, XMLValidator } from 'fast-xml-parser'
import Papa from 'papaparse'
import { PNG } from 'pngjs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { cellMeans } from '../src/analysis/solution'
import { FIGURE_NAMES } from '../src/case/view'
import { toSvg } from '../src/export/images'
import { toPdf } from '../src/export/pdf'
import { exportSourceOf, figureDataOf } from '../src/export/source'
import { drawFigure, figuresOf } from '../src/figures'
import { colourTable } from '../src/figures/colour-maps'
import { StoredRun } from '../src/run/stored-run'
import { commandLine, gas, isInstalled, isThorough, square } from './support'

const [TITLE, NAME] = ['<b>&"', '=1+1']
const PYTHON = '/usr/bin/python3'
const folder = mkdtempSync(join(tmpdir(), 'staggerflow-test-'))
const at = (name) => join(folder, name)
const read = (name) => readFileSync(at(name), 'utf8')
afterAll(() => rmSync(folder, { recursive: true }))

function staggerflow(...args) {
  const { status, stdout, stderr } = commandLine(folder, args)
  expect(status, stderr).toBe(0)
  return stdout
}

function exported(run, name, ...options) {
  staggerflow('export', run, '--format', name.split('.').pop(), '--out', name, ...options)
  return name
}

function run(name, spec) {
  writeFileSync(at(`${name}.json`), JSON.stringify(spec))
  staggerflow('run', `${name}.json`, '--out', name)
}

const rowsOf = (csv) => Papa.parse(csv.trimEnd()).data
const wordsOf = (svg) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, words]) =>
    words.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  )

const STREAM = gas(1.4, 0.5, 0, 1)
const PROBES = { lines: [{ from: [0, 0.1], to: [1, 0.1] }], points: [[0.25, 0.5]] }

beforeAll(() => {
  const holes = [
    {
      name: NAME,
      rectangle: [
        [0.45, 0.4],
        [0.55, 0.6],
      ],
    },
  ]
  const mesh = {
    geometry: {
      domain: {
        name: TITLE,
        rectangle: [
          [0, 0],
          [1, 1],
        ],
      },
      holes,
      size: 0.12,
    },
  }
  const body = {
    title: TITLE,
    mesh,
    boundaries: { [TITLE]: { type: 'farfield', ...STREAM }, [NAME]: { type: 'wall' } },
    view: PROBES,
  }
  run('body', { ...body, initial: [gas('1 + x', 'x*y', 'y^2', '2 - y')], time: { end: 0.2, frames: 3 } })
  run('steady', {
    ...body,
    initial: [STREAM],
    scheme: { name: 'K1T0' },
    time: { steady: true, maxSteps: 100, frames: 2 },
  })
  run('still', { mesh: square(50), initial: [gas(1.25, 0, 0, 1)], time: { end: 0.1, frames: 1 } })
  const initial = [gas(0.125, 0, 0.1), { where: 'x < 0.5', ...gas(1, 0, 1) }]
  run('tube', { title: NAME, mesh: { interval: [0, 1], cells: 50 }, initial, time: { end: 0.1, frames: 4 } })
})

describe('a figure', () => {
  const picture = (...args) => PNG.sync.read(readFileSync(at(exported(...args))))

  test.skipIf(!isThorough)(
    'has exactly the size that is asked for, the same bytes each time, and text in proportion',
    () => {
      const large = picture('body', 'a.png', '--size', '3001x2001')
      expect([large.width, large.height]).toEqual([3001, 2001])
      expect(readFileSync(at(exported('body', 'b.png', '--size', '3001x2001'))).equals(readFileSync(at('a.png')))).toBe(
        true,
      )
      const titleHeight = ({ width, height, data }) => {
        const isInked = (y) => data.subarray(4 * y * width, 4 * (y + 0.5) * width).some((value) => value < 128)
        const top = Array.from({ length: height }, (_, y) => y).find(isInked)
        let bottom = top
        while (isInked(bottom)) bottom++
        return (bottom - top) / height
      }
      expect(titleHeight(large)).toBeGreaterThan(0.015)
      expect(titleHeight(large) / titleHeight(picture('body', 'c.png', '--size', '1500x1000'))).toBeCloseTo(1, 1)
    },
  )

  test.each([
    ['density', ['1.14', '1.24', '1.26', '1.36']],
    ['velocity_x', ['−0.10', '0.00', '0.10']],
  ])('of a constant %s has one colour, and ticks about its value', (field, ticks) => {
    const { data, width } = picture('still', 'flat.png', '--field', field, '--size', '748x650')
    const colours = new Set()
    for (let y = 54; y < 593; y += 2)
      for (let x = 80; x < 623; x += 2) colours.add(data.readUInt32LE(4 * (y * width + x)))
    expect(colours.size).toBe(1)
    expect(wordsOf(read(exported('still', 'flat.svg', '--field', field)))).toEqual(expect.arrayContaining(ticks))
  })

  test('colours by the logarithm, within a locked range', () => {
    const { data, width } = picture('still', 'log.png', '--range', '0.125,125', '--log', '--size', '748x650')
    expect([...data.subarray(4 * (300 * width + 300))].slice(0, 4)).toEqual([
      ...colourTable('viridis').subarray(4 * 85, 4 * 86),
    ])
  })

  test('of every kind is drawn as sound SVG and as PDF, with the title as text', async () => {
    const drawn = new Set()
    for (const name of ['body', 'steady', 'tube']) {
      const source = exportSourceOf(StoredRun.open(at(name)))
      const view = { ...PROBES, contours: true, arrows: true, streamlines: true, mesh: true }
      const data = figureDataOf(source, view)
      for (const figure of figuresOf(data, view)) {
        const sheet = drawFigure(figure, data, view)
        const svg = toSvg(sheet)
        expect(XMLValidator.validate(svg), figure).toBe(true)
        expect(svg.replace(/base64,[^"]*/g, ''), figure).not.toMatch(/NaN|Infinity|undefined|<b>/)
        expect(wordsOf(svg)[0]).toBe(source.title)
        expect(Buffer.from(await toPdf(sheet, source.title)).toString('latin1')).toMatch(
          /^%PDF[^]*FontFile2[^]*%%EOF\n$/,
        )
        drawn.add(figure)
      }
    }
    expect([...drawn].sort()).toEqual([...FIGURE_NAMES].sort())
  })

  test('shows other runs and the user’s data', () => {
    writeFileSync(at('lab.csv'), 'A title\nx;rho\n0,2;1\n0,8;0,125\n')
    expect(read(exported('tube', 'data.svg', '--reference', 'lab.csv')).match(/data-curve="lab"/g)).toHaveLength(1)
    const beside = read(exported('body', 'two.svg', '--compare', 'still', '--comparison', 'side-by-side'))
    expect(beside.match(/<image/g)).toHaveLength(2)
    expect(wordsOf(beside).join()).toContain('(t = 0.1)')
    expect(read(exported('body', 'over.svg', '--compare', 'steady')).match(/data-layer="contours"/g)).toHaveLength(2)
  })
})

describe('a table', () => {
  test('of cells reads back to the bit', () => {
    const [header, ...rows] = rowsOf(read(exported('body', 'cells.csv', '--frame', '2')))
    expect(header.join()).toBe('x,y,size,density,velocity_x,velocity_y,pressure')
    const means = [...cellMeans(StoredRun.open(at('body')).frame(2).solution)]
    expect(rows.map((row) => row.map(Number))).toEqual(
      means.map((m) => [...m.centroid, m.size, m.density, m.velocityX, m.velocityY, m.pressure]),
    )
  })

  test('of cells takes the mean of a formula', () => {
    const [header, ...rows] = rowsOf(read(exported('body', 'own.csv', '--formula', '2*p + x')))
    expect(header.at(-1)).toBe('formula')
    for (const row of rows) expect(Number(row[7])).toBeCloseTo(2 * row[6] + Number(row[0]), 12)
  })

  test('from a probe has empty cells in a hole and outside', () => {
    const [header, ...rows] = rowsOf(
      staggerflow('probe', 'body', '--from', '-0.25,0.5', '--to', '1,0.5', '--points', '6', '--frame', '0'),
    )
    expect(header.join()).toBe('distance,x,y,density,velocity_x,velocity_y,pressure')
    expect([rows[0].join(), rows[3].join()]).toEqual(['0,-0.25,0.5,,,,', '0.75,0.5,0.5,,,,'])
    ;[1.25, 1, 0.5, 2, 0.5, 0.25, 1.5].forEach((value, k) => expect(Number(rows[5][k])).toBeCloseTo(value, 7))
  })

  test('of totals keeps names as text, and its fluxes account for the change of mass', () => {
    run('leak', {
      mesh: square(200),
      initial: [gas(1, 2, 0, 1)],
      boundaries: { left: { type: 'inflow', ...gas(2, 2, 0, 1) }, right: { type: 'outflow' }, '*': { type: 'wall' } },
      time: { end: 0.1, frames: 2 },
    })
    const last = Papa.parse(read(exported('leak', 'leak.csv', '--table', 'totals')).trimEnd(), {
      header: true,
      dynamicTyping: true,
    }).data.at(-1)
    expect([last.mass, last['mass_out:left'], last['mass_out:right']].map((value) => Math.round(1e3 * value))).toEqual([
      1200, -4000, 2000,
    ])
    const [header] = rowsOf(read(exported('body', 'totals.csv', '--table', 'totals')))
    expect(header).toEqual(expect.arrayContaining([`mass_out:${NAME}`, `energy_out:${TITLE}`]))
    expect(header.filter((name) => !/^[a-z]/.test(name))).toEqual([])
  })

  test.each([
    ['lines', 'distance,x,y,density,velocity_x,velocity_y,pressure,line', 801],
    ['points', 'time,steps,point,x,y,density,velocity_x,velocity_y,pressure', 101],
    ['history', `steps,time,residual,lift,drag,moment,massFlow:${TITLE}`, 4],
  ])('of %s', (table, header, count) => {
    const rows = rowsOf(read(exported('steady', 'table.csv', '--table', table)))
    expect([rows[0].join(), rows.length - 1]).toEqual([header, count])
  })
})

test('a series lists a sound VTU file for each frame', () => {
  const parse = (name) =>
    new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true }).parse(read(name), true)
      .VTKFile
  const sets = parse(exported('body', 'a & b.pvd')).Collection.DataSet
  expect(sets.map(({ timestep }) => Math.round(15 * timestep))).toEqual([0, 1, 2, 3])
  expect(parse(sets[3].file).title).toBe(TITLE)
  expect(read(sets[3].file)).toBe(read(exported('body', 'last.vtu')))
})

test('a report is one HTML file, with words as text and a case that repeats the run', () => {
  staggerflow('report', 'body', '--out', 'report.html')
  const html = read('report.html')
  expect(html.match(/(?<=<h2>)[^<]+/g).join()).toBe('Set-up,Mesh,Scheme,Result,Checks,Figures,Conservation,Case file')
  expect(html).not.toMatch(/<b>|<script|(src|href)="(?!data:)/)
  for (const words of [
    '<h1>&#60;b&#62;&#38;&#34;</h1>',
    `<th>${NAME}</th>`,
    'Abgrall',
    'Staggerflow’s own',
    'Drift',
    'Line probes',
  ])
    expect(html).toContain(words)
  writeFileSync(
    at('again.json'),
    /<pre>([^]*)<\/pre>/.exec(html)[1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  )
  staggerflow('run', 'again.json', '--out', 'again')
  expect(read(exported('again', 'again.csv'))).toBe(read(exported('body', 'first.csv')))
})

test.each([
  [['--format', 'png', '--size', '8001x10'], /at most 8,000 pixels/],
  [['--format', 'png', '--field', 'presure'], /did you mean "pressure"/],
  [['--format', 'png', '--formula', 'rho +'], /The formula has an error/],
  [['--format', 'png', '--frame', '9'], /no frame 9; the run has 4 frames/],
  [['--format', 'svg', '--figure', 'xt'], /needs a 1D run/],
  [['--format', 'pdf', '--compare', 'tube'], /1D run and a 2D run/],
  [['--format', 'vtu', '--size', '10x10'], /--size does not apply/],
  [['--format', 'csv', '--wall', 'wing'], /no boundary "wing"/],
])('export %j is refused, and writes nothing', (options, message) => {
  writeFileSync(at('kept'), 'mine')
  expect(commandLine(folder, ['export', 'body', '--out', 'kept', ...options])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  })
  expect(read('kept')).toBe('mine')
})

describe.skipIf(!isInstalled(PYTHON, '-c', 'import meshio, vtk'))('other programs read the VTU:', () => {
  const python = (lines, file) =>
    JSON.parse(execFileSync(PYTHON, ['-c', `import json, sys\n${lines.join('\n')}`, at(file)], { encoding: 'utf8' }))
  const MESHIO = [
    'import meshio',
    'm = meshio.read(sys.argv[1])',
    'print(json.dumps({"type": m.cells[0].type, "points": m.points.tolist(), "names": list(m.field_data), **{k: v.tolist() for k, v in m.point_data.items()}}))',
  ]

  test('meshio finds the right value at every node', () => {
    const { type, points, names, density, pressure, velocity } = python(
      MESHIO,
      exported('body', 'start.vtu', '--frame', '0'),
    )
    expect([type, names]).toEqual(['triangle6', expect.arrayContaining([`boundary:${NAME}`, `boundary:${TITLE}`])])
    points.forEach(([x, y], i) =>
      [density[i] - 1 - x, pressure[i] - 2 + y, velocity[i][0] - x * y, velocity[i][1] - y * y, velocity[i][2]].forEach(
        (gap) => expect(gap).toBeCloseTo(0, 7),
      ),
    )
    expect(python(MESHIO, exported('steady', 'linear.vtu')).type).toBe('triangle')
  })

  test('meshio finds both sides of a jump', () => {
    const { type, points, density } = python(MESHIO, exported('tube', 'tube.vtu', '--frame', '0'))
    expect(type).toBe('line3')
    expect(
      density.filter((_, i) => Math.abs(points[i][0] - 0.5) < 1e-12).map((value) => Math.round(8 * value)),
    ).toEqual([8, 1])
  })

  test('VTK interpolates the quadratic velocity between the nodes', () => {
    const lines = [
      'import vtk',
      'reader = vtk.vtkXMLUnstructuredGridReader(); reader.SetFileName(sys.argv[1])',
      'line = vtk.vtkLineSource(); line.SetPoint1(0.213, 0.777, 0); line.SetPoint2(0.9, 0.2, 0)',
      'probe = vtk.vtkProbeFilter(); probe.SetInputConnection(line.GetOutputPort()); probe.SetSourceConnection(reader.GetOutputPort()); probe.Update()',
      'print(json.dumps(probe.GetOutput().GetPointData().GetArray("velocity").GetTuple(0)))',
    ]
    const [u, v] = python(lines, exported('body', 'start.vtu', '--frame', '0'))
    expect(u).toBeCloseTo(0.213 * 0.777, 6)
    expect(v).toBeCloseTo(0.777 ** 2, 6)
  })
})

test.skipIf(!isThorough || !isInstalled('pdftotext', '-v'))(
  'Poppler finds the words of a PDF figure and report',
  () => {
    const textOf = (name) => execFileSync('pdftotext', [at(name), '-'], { encoding: 'utf8' })
    for (const words of [TITLE, 'Density', 't = 0.2']) expect(textOf(exported('body', 'figure.pdf'))).toContain(words)
    staggerflow('report', 'tube', '--out', 'report.pdf')
    for (const words of [NAME, 'Abgrall', 'Conservation', 'Errors', '"interval": [0, 1]'])
      expect(textOf('report.pdf')).toContain(words)
  },
)
