// Figures for print, the user's own words, the report's pages, and exports that are stopped.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { PNG } from 'pngjs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { sheetOf, writeExport } from '../src/export'
import { toPng } from '../src/export/images'
import { listingOf } from '../src/export/report/listing'
import { reportAsPdf } from '../src/export/report/pdf'
import { exportSourceOf } from '../src/export/source'
import { systemFontFor } from '../src/export/system-fonts'
import { runsOf } from '../src/export/typesetting'
import { StoredRun } from '../src/run/stored-run'
import { commandLine, gas, isInstalled, isThorough } from './support'

const MARKUP = '<script>alert("x")</script> & \'so\' (on) \\'
const hasPoppler = isInstalled('pdftotext', '-v')
const folder = mkdtempSync(join(tmpdir(), 'staggerflow-test-'))
const at = (name) => join(folder, name)
const read = (name) => readFileSync(at(name), 'utf8')
const tool = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' })
const unescaped = (markup) => markup.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
afterAll(() => rmSync(folder, { recursive: true }))

function staggerflow(args, env) {
  const { status, stderr } = commandLine(folder, args, env)
  expect(status, stderr).toBe(0)
}

const CORNERS = Array.from({ length: 60 }, (_, i) => [Math.cos, Math.sin].map((f) => f((Math.PI * i) / 30)))
let source
beforeAll(() => {
  const spec = {
    title: 'A round box',
    mesh: { geometry: { domain: { name: 'rim', polygon: CORNERS }, size: 0.3 } },
    initial: [gas('1 + x^2', 0, 0, '2 - y')],
    time: { end: 0.05, frames: 3 },
  }
  writeFileSync(at('case.json'), JSON.stringify(spec))
  staggerflow(['run', 'case.json', '--out', 'run'])
  source = exportSourceOf(StoredRun.open(at('run')))
})

async function figure(name, request = {}, view = {}) {
  await writeExport(at(name), { kind: 'figure', format: name.slice(-3), figure: 'field', ...request }, source, view)
  return name
}

async function report(name, view) {
  await writeExport(at(name), { kind: 'report', format: name.split('.')[1] }, source, view)
  return name
}

/** Each word of a PDF with its box, in points. */
const boxesOf = (name) =>
  [
    ...tool('pdftotext', '-bbox', name, '-').matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g),
  ].map(([, left, top, right, bottom, word]) => ({ word, left: +left, top: +top, right: +right, bottom: +bottom }))

describe('a figure in millimetres', () => {
  test.skipIf(!hasPoppler)('has that page in a PDF, with text of so many points and no words that collide', () => {
    const options = [
      '--size',
      '8.5x7cm',
      '--text-size',
      '9',
      '--title',
      'A title that is too long for a single narrow line',
    ]
    staggerflow([
      'export',
      'run',
      '--format',
      'pdf',
      '--out',
      'a.pdf',
      ...options,
      '--caption',
      'WIDE MAMMOTH '.repeat(5),
    ])
    const [width, height] = /Page size: +(\S+) x (\S+)/.exec(tool('pdfinfo', 'a.pdf')).slice(1).map(Number)
    expect((25.4 * width) / 72).toBeCloseTo(85, 2)
    expect((25.4 * height) / 72).toBeCloseTo(70, 2)
    const boxes = boxesOf('a.pdf')
    const { top, bottom } = boxes.find(({ word }) => word === 'MAMMOTH')
    // Inter's line is 1.21 times its size.
    expect((bottom - top) / 1.21).toBeCloseTo(9, 1)
    expect(boxes.map(({ word }) => word)).toEqual(expect.arrayContaining(['narrow', 'line', 'Density']))
    expect(boxes.filter((box) => box.left < 0 || box.top < 0 || box.right > width || box.bottom > height)).toEqual([])
    const collide = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
    expect(boxes.filter((a) => boxes.some((b) => collide(a, b)))).toEqual([])
  })

  test('has that width in an SVG, and 8 pt text', async () => {
    const { svg } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(
      read(await figure('a.svg', { print: { width: 85 } })),
    )
    const [, , across, down] = svg.viewBox.split(' ')
    expect(svg.width).toBe('85mm')
    expect(parseFloat(svg.height)).toBeCloseTo((85 * down) / across, 1)
    expect((svg['font-size'] * (85 / across) * 72) / 25.4).toBeCloseTo(8, 6)
    expect(svg.image.width / across).toBeGreaterThan(0.55)
  })

  test.skipIf(!isInstalled('ffprobe', '-version'))('has its dots per inch in a PNG', async () => {
    const png = readFileSync(at(await figure('a.png', { print: { width: 127, height: 76.2, dpi: 254 } })))
    expect(PNG.sync.read(png)).toMatchObject({ width: 1270, height: 762 })
    const shown = ['-show_entries', 'stream=sample_aspect_ratio', '-of', 'csv=p=0']
    expect(tool('ffprobe', '-v', 'error', '-err_detect', 'crccheck+explode', ...shown, 'a.png').trim()).toBe('1:1')
    expect(png.subarray(png.indexOf('pHYs') + 4).toString('hex', 0, 9)).toBe('000027100000271001')
  })

  test.each([
    [['--size', '85,5mm'], /Write it like 85mm/],
    [['--size', '40mm', '--text-size', '12'], /12 pt needs a width of at least 99 mm/],
    [['--dpi', '300'], /--dpi needs a size in print/],
    [['--size', 'two-columns', '--dpi', '2400'], /choose fewer dots per inch/],
    [['--size', '85x50mm', '--caption', 'word '.repeat(200)], /caption leaves no room/],
  ])('is refused, case %#', (options, message) => {
    const { status, stderr } = commandLine(folder, ['export', 'run', '--format', 'png', '--out', 'no.png', ...options])
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
  })
})

test('a title and a caption stay text, and the caption is wrapped with no letter lost', async () => {
  const caption = `${MARKUP}\u0000\u001b\r\n${'W'.repeat(200)} end`
  const svg = read(await figure('words.svg', {}, { title: MARKUP, caption }))
  expect(XMLValidator.validate(svg)).toBe(true)
  const lines = [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, words]) => unescaped(words))
  expect(lines.filter((line) => line === MARKUP)).toHaveLength(2)
  expect(lines.slice(lines.lastIndexOf(MARKUP) + 1).join('')).toBe(`${'W'.repeat(200)} end`)
  expect(lines.at(-2).length).toBeLessThan(70)
})

describe('letters that Inter lacks', () => {
  const hasFonts = ['激', 'ש', 'م'].every((letter) => systemFontFor(letter, false, 'sc'))
  if (!hasFonts) console.warn('This machine lacks fonts for Chinese, Hebrew or Arabic, so their tests are skipped.')

  test.skipIf(!hasFonts || !hasPoppler)('are real text in a PDF, and have their own shapes in a PNG', async () => {
    const name = await figure('cjk.pdf', {}, { title: '激波', caption: 'ノズル 충격파' })
    for (const word of ['激波', 'ノズル', '충격파']) expect(tool('pdftotext', name, '-')).toContain(word)
    const request = { figure: 'integrals', size: { width: 440, height: 300 } }
    const [one, other] = await Promise.all(
      ['激波', '噴管'].map((title) => toPng(sheetOf(request, source, { title }), request.size)),
    )
    expect(one.equals(other)).toBe(false)
  })

  test.skipIf(!hasFonts)('run from right to left, around numbers and Latin words that do not', () => {
    const order = (line) => runsOf(line, 'regular').map(({ words }) => words)
    expect(order('אב (NACA 12) גד 0.8.').join('')).toBe('.0.8 גד (NACA 12) אב')
    expect(order('at אב גד now').join('')).toBe('at גד אב now')
    expect(order('ماخ ١٢').join('')).toBe('١٢ ماخ')
  })

  test.skipIf(!isThorough)('do no harm where there is no font, or a damaged one', () => {
    mkdirSync(at('fonts'))
    writeFileSync(at('fonts/broken.ttf'), Buffer.from('00010000000900800003', 'hex'))
    const env = { STAGGERFLOW_FONTS: at('fonts') }
    for (const format of ['png', 'pdf'])
      staggerflow(
        ['export', 'run', '--format', format, '--out', 'none', '--title', '激波 שלום ไทย 😀\u200d\u0301'],
        env,
      )
  })
})

describe('a report', () => {
  test('takes its author, date and notes from the command line, as text', () => {
    writeFileSync(at('notes.txt'), Buffer.from(`\ufeffFirst, 5 °C\r\nline\r\n\r\n${MARKUP}\r\n`, 'utf16le'))
    staggerflow(['report', 'run', '--out', 'a.html', '--author', MARKUP, '--date', 'May', '--notes-file', 'notes.txt'])
    expect(read('a.html')).not.toContain('<script')
    expect(unescaped(read('a.html'))).toContain(`<p>${MARKUP} · May</p>`)
    expect(unescaped(read('a.html'))).toContain(`<h2>Notes</h2>\n<p>First, 5 °C\nline</p>\n<p>${MARKUP}</p>`)
  })

  test('gives a title and a caption to one figure only, and shows the mesh', async () => {
    const captionsOf = (html) => html.match(/(?<=<figcaption>)[^<]*/g).slice(1)
    const usual = read(await report('b.html', { title: 'Mine', caption: 'Said once.' }))
    expect(usual.match(/>Mine</g)).toHaveLength(1)
    expect(captionsOf(usual)).toEqual(['Figure 1. Said once.', 'Figure 2. Conservation.'])
    expect(usual).toContain('data-layer="mesh"')
    expect(usual).toContain(String(new Date().getFullYear()))
    const list = [{ figure: 'xt' }, { figure: 'integrals', title: 'Own', caption: 'Its own.' }]
    const chosen = read(await report('c.html', { title: 'Mine', report: list }))
    expect(chosen.match(/>(Mine|Own)</g)).toEqual(['>Own<'])
    expect(captionsOf(chosen)).toEqual([expect.stringMatching(/^Figure 1\..*cannot be drawn/), 'Figure 2. Its own.'])
  })

  test('adds a detail of the mesh around a body that is too small to be seen in the whole', () => {
    const detailAround = (radius) => {
      const holes = [{ disc: [103, 52], radius, size: radius / 2 }]
      const spec = {
        mesh: { geometry: { domain: { disc: [100, 50], radius: 20 }, holes, size: 8 } },
        initial: [gas(1, 0, 0, 1)],
        time: { end: 0.01, frames: 1 },
      }
      writeFileSync(at('body.json'), JSON.stringify(spec))
      staggerflow(['run', 'body.json', '--out', `body-${radius}`])
      staggerflow(['report', `body-${radius}`, '--out', `body-${radius}.html`])
      const figures = read(`body-${radius}.html`).split('<figure')
      return figures.find((figure) => figure.includes('A detail of the mesh.'))
    }
    expect(detailAround(5)).toBeUndefined()
    const ticks = [...detailAround(0.5).matchAll(/>([\d.]+)<\/text>/g)].map(([, label]) => Number(label))
    expect(ticks).toEqual(expect.arrayContaining([103, 52]))
    expect(ticks.filter((tick) => Math.abs(tick - 103) > 1 && Math.abs(tick - 52) > 1)).toEqual([])
  })

  test('cuts a long list short in a way that cannot be run', () => {
    const { code, whole } = listingOf({ polygon: CORNERS, few: CORNERS.slice(0, 4) })
    expect(code.split('\n').length).toBeLessThan(12)
    expect(code).toContain('… 57 more …')
    expect(JSON.parse(whole)).toEqual({ polygon: CORNERS, few: CORNERS.slice(0, 4) })
  })

  test.skipIf(!hasPoppler)('as a PDF keeps within its margins, and has the whole case attached', async () => {
    const name = await report('a.pdf', { author: MARKUP, notes: `${'x'.repeat(400)}\u0007\n\n${'word '.repeat(1500)}` })
    const text = tool('pdftotext', name, '-')
    expect(text.match(/word/g)).toHaveLength(1500)
    expect(text).toContain(MARKUP)
    expect(text).toMatch(/Page 2 of \d/)
    expect(boxesOf(name).filter(({ left, right }) => left < 55 || right > 540.5)).toEqual([])
    expect(tool('pdffonts', name)).toContain('JetBrainsMono')
    tool('pdfdetach', '-save', '1', '-o', 'attached.json', name)
    expect(JSON.parse(read('attached.json')).mesh.geometry.domain.polygon.flat()).toEqual(CORNERS.flat())
  })

  test.skipIf(!hasPoppler)('breaks a long table under its header, and a wide one into parts', async () => {
    const header = Array.from({ length: 14 }, (_, k) => `Column${k}`)
    const rows = Array.from({ length: 70 }, (_, i) => header.map((_, k) => `cell-${i}-${k}`))
    const sections = [{ heading: 'Table', blocks: [{ header, rows }] }]
    writeFileSync(at('table.pdf'), await reportAsPdf({ title: 'T', subtitle: '', date: '', sections }))
    const text = tool('pdftotext', '-layout', 'table.pdf', '-')
    expect(new Set(text.match(/cell-\d+-\d+/g)).size).toBe(14 * 70)
    for (const page of text.split('\f').slice(1, -1)) expect(page.trimStart()).toMatch(/^Column0/)
  })
})

test.each([
  ['all.pvd', { kind: 'grid', format: 'pvd' }],
  ['one.vtu', { kind: 'grid', format: 'vtu' }],
  ['cells.csv', { kind: 'table', format: 'csv', table: 'cells' }],
  ['points.svg', { kind: 'figure', format: 'svg', figure: 'points' }],
  ['report.pdf', { kind: 'report', format: 'pdf' }],
])('the export of %s tells its progress, and leaves nothing when it is stopped', async (name, request) => {
  const [own, view, shares] = [mkdtempSync(at('stop-')), { points: [[0, 0]] }, []]
  await writeExport(at(name), request, source, view, async (done) => void shares.push(done))
  expect(shares.length).toBeGreaterThan(1)
  expect(shares).toEqual(shares.filter((done) => done >= 0 && done <= 1).sort((a, b) => a - b))
  const stop = async (done) => {
    if (done >= 0.75) throw new Error('Stopped')
  }
  await expect(writeExport(join(own, name), request, source, view, stop)).rejects.toThrow('Stopped')
  expect(readdirSync(own)).toEqual([])
})
