// Draws a figure's tree into a PDF, with real text and vector lines. It knows the part of SVG that figures use.
import { buffer } from 'node:stream/consumers'
import { rgb } from 'd3-color'
import PDFDocument from 'pdfkit'
import { POINTS_PER_MILLIMETRE } from '../figures/paper'
import type { Attributes, Sheet, Size, SvgNode } from '../figures/svg'
import { picturesOf } from './images'
import { lettered } from './lettering'
import { featuresOf, type Run } from './typesetting'

export type Pdf = PDFKit.PDFDocument

const POINTS_PER_PIXEL = 0.75
const INHERITED = ['fill', 'font-size', 'font-weight', 'text-anchor']

export async function writePdf(
  info: { Title: string; Author?: string },
  options: PDFKit.PDFDocumentOptions,
  draw: (pdf: Pdf) => void | Promise<void>,
): Promise<Uint8Array> {
  // Without a font, PDFKit loads none of its own, which the bundle lacks.
  const pdf = new PDFDocument({ ...options, font: '', info: { ...info, Creator: 'Staggerflow' } })
  await draw(pdf)
  pdf.end()
  return buffer(pdf)
}

export function toPdf(sheet: Sheet, title: string, size: Size = sheet.size): Promise<Uint8Array> {
  const [sides, points] = sheet.paper ? [sheet.paper, POINTS_PER_MILLIMETRE] : [size, POINTS_PER_PIXEL]
  const [width, height] = [sides.width * points, sides.height * points]
  return writePdf({ Title: title }, { size: [width, height], margin: 0 }, (pdf) => drawSheet(pdf, sheet, 0, 0, width))
}

export function drawSheet(pdf: Pdf, sheet: Sheet, left: number, top: number, width: number): void {
  pdf
    .save()
    .translate(left, top)
    .scale(width / sheet.size.width)
  for (const { rect, png } of picturesOf(sheet))
    pdf.image(png, rect.x, rect.y, { width: rect.width, height: rect.height })
  drawChildren(pdf, sheet.svg, sheet.svg.attributes)
  pdf.restore()
}

function drawChildren(pdf: Pdf, parent: SvgNode, style: Attributes): void {
  const inherited = Object.fromEntries(INHERITED.map((name) => [name, style[name]]))
  for (const child of parent.children) {
    if (typeof child === 'string' || child.tag === 'linearGradient') continue
    pdf.save()
    drawNode(pdf, child, { ...inherited, ...child.attributes }, parent)
    pdf.restore()
  }
}

function drawNode(pdf: Pdf, node: SvgNode, style: Attributes, parent: SvgNode): void {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => Number(style[name] ?? 0))
  transform(pdf, String(style.transform ?? ''))
  switch (node.tag) {
    case 'svg':
      pdf.rect(x, y, width, height).clip()
      return drawChildren(pdf, node, style)
    case 'g':
      return drawChildren(pdf, node, style)
    case 'text':
      return drawText(pdf, node.children.join(''), style)
    case 'path':
      if (style.d) paint(pdf, style, undefined, () => pdf.path(String(style.d)))
      return
    case 'circle':
      return paint(pdf, style, String(style.fill), () =>
        pdf.circle(Number(style.cx), Number(style.cy), Number(style.r)),
      )
    case 'rect': {
      const fill = String(style.fill).startsWith('url')
        ? upwardGradient(pdf, parent, y + height, y)
        : String(style.fill)
      return paint(pdf, style, fill, () =>
        style.rx ? pdf.roundedRect(x, y, width, height, Number(style.rx)) : pdf.rect(x, y, width, height),
      )
    }
    default:
      throw new Error(`A figure has a <${node.tag}>, which cannot be drawn in a PDF.`)
  }
}

function transform(pdf: Pdf, steps: string): void {
  for (const [, name, values] of steps.matchAll(/(translate|rotate)\(([^)]*)\)/g)) {
    const [first, second = 0, third = 0] = values.split(/[ ,]+/).map(Number)
    if (name === 'translate') pdf.translate(first, second)
    else pdf.rotate(first, { origin: [second, third] })
  }
}

/** PDF allows nothing between a shape and its painting, so the colours come first. */
function paint(pdf: Pdf, style: Attributes, fill: string | PDFKit.PDFGradient | undefined, shape: () => void): void {
  const isFilled = fill !== undefined && fill !== 'none'
  if (isFilled) pdf.fillColor(fill)
  if (style.stroke) {
    pdf.strokeColor(String(style.stroke), Number(style['stroke-opacity'] ?? 1))
    pdf.lineWidth(Number(style['stroke-width'] ?? 1)).lineJoin(style['stroke-linejoin'] ? 'round' : 'miter')
    if (style['stroke-linecap']) pdf.lineCap('round')
    const [dash, space] = String(style['stroke-dasharray'] ?? '')
      .split(' ')
      .map(Number)
    if (dash) pdf.dash(dash, { space })
  }
  shape()
  if (isFilled && style.stroke) pdf.fillAndStroke()
  else if (isFilled) pdf.fill()
  else pdf.stroke()
}

function upwardGradient(pdf: Pdf, { children }: SvgNode, bottom: number, top: number): PDFKit.PDFGradient {
  const elements = (nodes: SvgNode['children']): SvgNode[] => nodes.filter((each) => typeof each !== 'string')
  const stops = elements(elements(children).find(({ tag }) => tag === 'linearGradient')?.children ?? [])
  const gradient = pdf.linearGradient(0, bottom, 0, top)
  for (const { attributes } of stops)
    gradient.stop(Number(attributes.offset), rgb(String(attributes['stop-color'])).formatHex())
  return gradient
}

function drawText(pdf: Pdf, words: string, style: Attributes): void {
  const { runs, left, baseline, size } = lettered(words, style)
  drawRuns(pdf.fillColor(String(style.fill)), runs, left, baseline, size)
}

export function drawRuns(pdf: Pdf, runs: Run[], left: number, baseline: number, size: number): void {
  let x = left
  for (const { font, words, width } of runs) {
    // PDFKit takes an open font and an object of features, although its types do not say so.
    const features = featuresOf(font) as never
    pdf.font(font as never, size).text(words, x, baseline, { lineBreak: false, baseline: 'alphabetic', features })
    x += size * width
  }
}
