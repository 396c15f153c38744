import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { PNG } from 'pngjs'
import { MILLIMETRES_PER_INCH, pixelsOn } from '../figures/paper'
import {
  type Attributes,
  LIGHT,
  node,
  printSize,
  round,
  type Sheet,
  serialize,
  type Size,
  type SvgNode,
} from '../figures/svg'
import { readAsset } from './assets'

/** Each pixel is stored as its difference from the one above: nearly as small as the best filter, and far quicker. */
const FILTER_UP = 2

function encode({ width, height }: Size, pixels: Uint8Array): Buffer {
  const colorType = pixels.length === 3 * width * height ? 2 : 6
  const data = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength)
  const options = {
    colorType,
    inputColorType: colorType,
    filterType: FILTER_UP,
    deflateLevel: 4,
    deflateStrategy: 0,
  } as const
  return PNG.sync.write({ width, height, data } as PNG, options)
}

function checksumOf(bytes: Uint8Array): number {
  let sum = ~0
  for (const byte of bytes) {
    sum ^= byte
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0)
  }
  return ~sum >>> 0
}

/** Adds the chunk pHYs, with the pixels in a metre, which the library does not write. It may follow the header. */
function withResolution(png: Buffer, dpi: number): Buffer {
  const [chunk, headerEnd] = [Buffer.alloc(21), 33]
  chunk.writeUInt32BE(9)
  chunk.write('pHYs', 4)
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round((1000 * dpi) / MILLIMETRES_PER_INCH), at)
  chunk[16] = 1
  chunk.writeUInt32BE(checksumOf(chunk.subarray(4, 17)), 17)
  return Buffer.concat([png.subarray(0, headerEnd), chunk, png.subarray(headerEnd)])
}

/** A sheet's pictures as PNG files, sharp enough for print. */
export function picturesOf({
  pictures,
  paper,
  size,
}: Sheet): { rect: Sheet['pictures'][number]['rect']; png: Buffer }[] {
  return pictures.map(({ rect, paint }) => {
    const scale = paper && pixelsOn(paper).width / size.width
    const pixels = scale
      ? { width: Math.ceil(scale * rect.width), height: Math.ceil(scale * rect.height) }
      : printSize(rect)
    return { rect, png: encode(pixels, paint(pixels)) }
  })
}

function resized(svg: SvgNode, { width, height }: Size | Attributes): SvgNode {
  return { ...svg, attributes: { ...svg.attributes, width, height } }
}

export function toSvg(sheet: Sheet, size = sheet.size): string {
  const inPrint = sheet.paper && { width: `${round(sheet.paper.width)}mm`, height: `${round(sheet.paper.height)}mm` }
  const images = picturesOf(sheet).map(({ rect, png }) =>
    node('image', {
      ...rect,
      preserveAspectRatio: 'none',
      'xlink:href': `data:image/png;base64,${png.toString('base64')}`,
    }),
  )
  const { attributes, children } = resized(sheet.svg, inPrint ?? size)
  const paper = node('rect', { ...sheet.size, fill: LIGHT.paper })
  return serialize(
    node('svg', { ...attributes, 'xmlns:xlink': 'http://www.w3.org/1999/xlink' }, [paper, ...images, ...children]),
  )
}

let fontBuffers: Promise<Uint8Array[]> | undefined

/** The lines and words of a figure as RGBA, with the colours already multiplied by their alpha. */
export async function renderSvg(svg: SvgNode, size: Size): Promise<Uint8Array> {
  fontBuffers ??= initWasm(readAsset('resvg.wasm')).then(() => [readAsset('regular.ttf'), readAsset('bold.ttf')])
  const font = { fontBuffers: await fontBuffers, defaultFontFamily: 'Inter' }
  // The library for fonts is slow to load, and Inter has all the letters of most figures.
  const isPlain = !/[^\n -~\u00A0-\u017FΑ-Ρα-ω⁰⁴-⁹⁻–−’…]/.test(serialize(svg))
  const lettered = isPlain ? svg : (await import('./lettering')).withOutlines(svg)
  const renderer = new Resvg(serialize(resized(lettered, size)), { font })
  const image = renderer.render()
  const { pixels } = image
  image.free()
  renderer.free()
  return pixels
}

export async function toPng(
  sheet: Sheet,
  size = sheet.paper ? pixelsOn(sheet.paper) : printSize(sheet.size),
): Promise<Uint8Array> {
  const page = new Uint8Array(3 * size.width * size.height).fill(255)
  function layOver(pixels: Uint8Array, left: number, top: number, width: number): void {
    for (let from = 0, y = top; from < pixels.length; y++) {
      for (let x = 0, to = 3 * (y * size.width + left); x < width; x++, from += 4, to += 3) {
        const clear = 1 - pixels[from + 3] / 255
        if (clear < 1)
          for (let k = 0; k < 3; k++) page[to + k] = Math.min(255, Math.round(pixels[from + k] + clear * page[to + k]))
      }
    }
  }
  const scale = size.width / sheet.size.width
  for (const { rect, paint } of sheet.pictures) {
    const [left, top, right, bottom] = [rect.x, rect.y, rect.x + rect.width, rect.y + rect.height].map((edge) =>
      Math.round(edge * scale),
    )
    if (right > left && bottom > top)
      layOver(paint({ width: right - left, height: bottom - top }), left, top, right - left)
  }
  layOver(await renderSvg(sheet.svg, size), 0, 0, size.width)
  const png = encode(size, page)
  return sheet.paper ? withResolution(png, sheet.paper.dpi) : png
}
