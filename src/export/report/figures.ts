// The report's pictures of the mesh and of the flow.
import { COEFFICIENT_NAMES } from '../../analysis/forces'
import { attempt } from '../../base/errors'
import type { FigureName, ViewSpec } from '../../case/view'
import { drawFigure, figureName, figuresOf } from '../../figures'
import { withoutHeading } from '../../figures/framing'
import { canvas, LIGHT, node, printSize, type Sheet } from '../../figures/svg'
import { boxAround, sizeOf } from '../../mesh/layout'
import { boundingBox, type Box, cellCount, type Mesh } from '../../mesh/mesh'
import { renderSvg } from '../images'
import { partOf, type Progress, readAhead } from '../progress'
import { type ExportSource, figureDataOf } from '../source'
import type { Block } from './blocks'

/** The lines of a finer mesh would make a file that is slow to open. */
const MOST_DRAWN_CELLS = 30_000
/** Three charts or two fields fit on a page, and all have text of one size. */
const PAGES = {
  mesh: { width: 750, mostHeight: 440, isTight: true },
  field: { width: 750, mostHeight: 510, isTight: true },
  profiles: { width: 750, height: 510 },
  xt: { width: 750, height: 440 },
  chart: { width: 750, height: 340 },
}
/** A figure that cannot be drawn keeps its number. */
const NO_SHEET: Sheet = { size: { width: 1, height: 1 }, svg: canvas({ width: 1, height: 1 }, LIGHT, []), pictures: [] }

/** Those that the user has added, or else the field and the charts that the run and its probes call for. */
export async function flowFigures(
  source: ExportSource,
  view: ViewSpec,
  lastFrame: number,
  progress?: Progress,
): Promise<Block[]> {
  const data = figureDataOf(source, view, lastFrame)
  const is2D = data.frame.solution.space.mesh.dimension === 2
  const usual: FigureName[] = ['field', 'xt', 'lines', 'points', 'conservation', 'residual', ...COEFFICIENT_NAMES]
  const { lift, massFlow = {} } = data.timeline.history.at(-1) ?? {}
  if (lift !== undefined) usual.push('wall')
  if (Object.keys(massFlow).length > 1) usual.push('massflow')
  // The view's own words are about its field.
  const chosen = view.report?.length
    ? view.report
    : figuresOf(data, view)
        .filter((name) => usual.includes(name))
        .map((figure) => ({ ...view, figure, frame: undefined, ...(figure !== 'field' && { title: '', caption: '' }) }))
  const blocks: Block[] = []
  for (const [i, { figure, frame = lastFrame, title = '', caption, ...appearance }] of chosen.entries()) {
    const look = { reference: view.reference, units: view.units, ...appearance, title }
    const part = partOf(progress, i / chosen.length, (i + 1) / chosen.length)
    await part?.(0)
    await readAhead(figure, source, look, part)
    const page = figure === 'field' ? PAGES[is2D ? 'field' : 'profiles'] : PAGES[figure === 'xt' ? 'xt' : 'chart']
    const { value: sheet, fault } = attempt(() =>
      drawFigure(figure, figureDataOf(source, look, Math.min(frame, lastFrame)), look, page),
    )
    const words = caption?.trim() || `${figureName(figure, look, is2D)}.`
    blocks.push(
      sheet ? { sheet, caption: words } : { sheet: NO_SHEET, caption: `${words} It cannot be drawn. ${fault.message}` },
    )
  }
  return blocks
}

/** Around the boundaries that are too small to be seen in the whole mesh, such as an airfoil in its far field. */
function closeUp(mesh: Mesh): ViewSpec['window'] {
  const longestSide = (box: Box): number => Math.max(...sizeOf(box))
  const small = longestSide(boundingBox(mesh)) / 15
  const sides = mesh.boundaries
    .map((boundary) => Array.from(boundary.sides))
    .filter((each) => each.length > 0 && longestSide(boxAround(mesh, each)) < small)
    .flat()
  if (sides.length === 0) return undefined
  const { min, max } = boxAround(mesh, sides)
  const size = longestSide({ min, max })
  if (size > 4 * small) return undefined
  const [across, up] = [0.4 * size, 0.25 * size]
  return [
    [min[0] - across, min[1] - up],
    [max[0] + across, max[1] + up],
  ]
}

async function asPicture({ size, svg }: Sheet): Promise<Sheet> {
  const paper = node('rect', { ...size, fill: LIGHT.paper })
  const pixels = await renderSvg({ ...svg, children: [paper, ...svg.children] }, printSize(size))
  return { size, svg: canvas(size, LIGHT, []), pictures: [{ rect: { x: 0, y: 0, ...size }, paint: () => pixels }] }
}

export async function meshFigures(source: ExportSource, { units }: ViewSpec, index?: number): Promise<Block[]> {
  const layers = { title: '', colours: false, mesh: true, boundaries: true, units }
  const data = figureDataOf(source, layers, index)
  const { mesh } = data.frame.solution.space
  if (mesh.dimension === 1) return []
  async function drawn(caption: string, window?: ViewSpec['window']): Promise<Block> {
    const look = { ...layers, window }
    const sheet = withoutHeading(
      drawFigure('field', { ...data, frame: { ...data.frame, comparisons: [] } }, look, PAGES.mesh),
    )
    return { sheet: cellCount(mesh) > MOST_DRAWN_CELLS ? await asPicture(sheet) : sheet, caption }
  }
  const detail = closeUp(mesh)
  return [
    await drawn(`The mesh${mesh.refinement ? ' at the end of the run,' : ''} and its boundaries.`),
    ...(detail ? [await drawn('A detail of the mesh.', detail)] : []),
  ]
}
