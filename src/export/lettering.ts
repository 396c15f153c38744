// Where the words of a figure go, for the formats in which we set them ourselves.
import { type Attributes, FONT_SIZE, node, type SvgNode } from '../figures/svg'
import { needsSystemFont, outlineOf, type Run, runsOf, widthOf } from './typesetting'

const faceOf = (style: Attributes): 'bold' | 'regular' => (style['font-weight'] ? 'bold' : 'regular')

export function lettered(
  words: string,
  style: Attributes,
): { runs: Run[]; left: number; baseline: number; size: number } {
  const [runs, size] = [runsOf(words, faceOf(style)), Number(style['font-size'] ?? FONT_SIZE)]
  const shift = { middle: 0.5, end: 1 }[String(style['text-anchor'])] ?? 0
  const left = Number(style.x ?? 0) - shift * size * widthOf(runs)
  return { runs, left, baseline: Number(style.y ?? 0) + parseFloat(String(style.dy ?? 0)) * size, size }
}

/** Text with letters that Inter lacks turns into outlines, so that the rasteriser needs no other font. */
export function withOutlines(element: SvgNode, inherited: Attributes = {}): SvgNode {
  const { tag, attributes, children } = element
  const style = { ...inherited, ...attributes }
  if (tag !== 'text') {
    const passed = {
      'font-size': style['font-size'],
      'font-weight': style['font-weight'],
      'text-anchor': style['text-anchor'],
    }
    return {
      tag,
      attributes,
      children: children.map((child) => (typeof child === 'string' ? child : withOutlines(child, passed))),
    }
  }
  if (!needsSystemFont(children.join(''), faceOf(style))) return element
  const { runs, left, baseline, size } = lettered(children.join(''), style)
  return node('path', { ...attributes, d: outlineOf(runs, left, baseline, size) })
}
