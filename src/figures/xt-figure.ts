// The x–t diagram of a 1D run: each frame is a band of colour.
import { fieldOf, type Range } from '../analysis/fields'
import { unitsOf } from '../analysis/frame'
import { withRange } from '../analysis/sampling'
import { InputError } from '../base/errors'
import type { ViewSpec } from '../case/view'
import type { Point } from '../mesh/mesher/shapes'
import { plotFrame, withUnit } from './axes'
import { clockAxis } from './captions'
import { colourBar } from './colour-bar'
import { colouring, type Colours, painterOf } from './colour-maps'
import type { FigureData } from './data'
import { fillingPlots } from './field-layout'
import { spanOf } from './profile-figure'
import { canvas, heading, type Palette, type Sheet, type Size } from './svg'

const COLUMNS = 1200

export function xtPoints([from, to]: Range): Point[] {
  return Array.from({ length: COLUMNS }, (_, i) => [from + ((to - from) * (i + 0.5)) / COLUMNS, 0])
}

export function xtFigure(
  { title, frame, timeline, trace }: FigureData,
  view: ViewSpec,
  size: Size,
  palette: Palette,
): Sheet & { colours: Colours } {
  if (frame.solution.space.mesh.dimension !== 1) throw new InputError('An x–t diagram needs a 1D run.')
  const [span, units] = [spanOf(frame, view), unitsOf(frame, view)]
  const { clocks, rows } = trace(xtPoints(span))
  const all = new Float64Array(COLUMNS * rows.length)
  rows.forEach((row, frame) => all.set(row, COLUMNS * frame))
  const { values, range } = withRange(all)
  const colours = colouring(fieldOf(view), range, view, false, units)
  const [plot] = fillingPlots(size, 1, { min: [0, 0], max: [1, 1] })
  const latest = clocks.at(-1) ?? -1
  const end = timeline.steady && latest > 0 ? latest : timeline.end

  function paint({ width, height }: Size): Uint8Array {
    const [pixels, colourOf] = [new Uint32Array(width * height), painterOf(colours)]
    for (let y = height - 1, frame = 0; y >= 0; y--) {
      const clock = (end * (height - 0.5 - y)) / height
      if (clock > latest) break
      while (clock > (clocks[frame] + clocks[frame + 1]) / 2) frame++
      for (let x = 0; x < width; x++)
        pixels[y * width + x] = colourOf(values[COLUMNS * frame + Math.floor((COLUMNS * (x + 0.5)) / width)])
    }
    return new Uint8Array(pixels.buffer)
  }
  const svg = canvas(size, palette, [
    heading(title, frame.label, plot.x, plot.x + plot.width, palette),
    plotFrame(plot, withUnit({ label: 'x', range: span }, units, 'length'), clockAxis(timeline, end, units), palette),
    colourBar(colours, plot, palette),
  ])
  return { size, svg, pictures: [{ rect: plot, paint }], colours }
}
