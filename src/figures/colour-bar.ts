import { fittedLabel, ticksOf } from './axes'
import { COLOUR_MAPS, type Colours } from './colour-maps'
import { node, type Palette, type Rect, round, type SvgNode, text, textWidth } from './svg'

/** What a colour bar takes on the right of its plot. */
export const BAR_MARGIN = 116
const [GAP, WIDTH] = [18, 14]

/** One bar, or two that share the plot's height. */
export function colourBars(bars: Colours[], plot: Rect, palette: Palette): SvgNode[] {
  const height = (plot.height - GAP * (bars.length - 1)) / bars.length
  const overhang = bars.length > 1 ? GAP : 70
  return bars.map((colours, i) =>
    colourBar(colours, { ...plot, y: plot.y + i * (height + GAP), height }, palette, overhang),
  )
}

/** The label may be longer than the bar by `overhang`. */
export function colourBar(colours: Colours, plot: Rect, palette: Palette, overhang = 70): SvgNode {
  const { map } = colours
  const bar = { x: plot.x + plot.width + GAP, y: plot.y, width: WIDTH, height: plot.height }
  const stops = Array.from({ length: 33 }, (_, i) =>
    node('stop', { offset: i / 32, 'stop-color': COLOUR_MAPS[map].at(i / 32) }),
  )
  const right = bar.x + bar.width
  const ticks = ticksOf(colours, bar.y + bar.height, bar.y, 60)
  const widest = Math.max(...ticks.map((tick) => textWidth(tick.label)))
  const [labelX, labelY] = [right + Math.min(BAR_MARGIN - GAP - WIDTH - 8, 24 + widest), bar.y + bar.height / 2].map(
    round,
  )
  return node('g', { 'data-part': 'colour-bar' }, [
    node('linearGradient', { id: `colours-${map}`, x1: 0, y1: 1, x2: 0, y2: 0 }, stops),
    node('rect', { ...bar, fill: `url(#colours-${map})`, stroke: palette.muted, 'shape-rendering': 'crispEdges' }),
    node('path', {
      d: ticks.map(({ position }) => `M${right} ${position}h4`).join(''),
      stroke: palette.muted,
      'shape-rendering': 'crispEdges',
    }),
    ...ticks.map((tick) => text(tick.label, right + 8, tick.position, { fill: palette.muted })),
    text(fittedLabel(colours, bar.height + overhang), labelX, labelY, {
      'text-anchor': 'middle',
      transform: `rotate(-90 ${labelX} ${labelY})`,
    }),
  ])
}
