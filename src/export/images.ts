import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { PNG } from 'pngjs'
import { LIGHT, node, printSize, type Sheet, serialize, type Size, type SvgNode } from '../figures/svg'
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

/** A sheet's pictures as PNG files, sharp enough for print. */
export function picturesOf({ pictures }: Sheet): { rect: Sheet['pictures'][number]['rect']; png: Buffer }[] {
  return pictures.map(({ rect, paint }) => ({ rect, png: encode(printSize(rect), paint(printSize(rect))) }))
}

function resized(svg: SvgNode, size: Size): SvgNode {
  return { ...svg, attributes: { ...svg.attributes, ...size } }
}

export function toSvg(sheet: Sheet, size = sheet.size): string {
  const images = picturesOf(sheet).map(({ rect, png }) =>
    node('image', {
      ...rect,
      preserveAspectRatio: 'none',
      'xlink:href': `data:image/png;base64,${png.toString('base64')}`,
    }),
  )
  const { attributes, children } = resized(sheet.svg, size)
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
  const renderer = new Resvg(serialize(resized(svg, size)), { font })
  const image = renderer.render()
  const { pixels } = image
  image.free()
  renderer.free()
  return pixels
}

export async function toPng(sheet: Sheet, size = printSize(sheet.size)): Promise<Uint8Array> {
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
  return encode(size, page)
}
