// What a 2D figure shows, whatever its size and wherever its camera is.
import { type Contour, contourLevels, contoursOf } from '../analysis/contours'
import { fieldOf, type Range } from '../analysis/fields'
import { type Frame, unitsOf } from '../analysis/frame'
import { type Mirror, mirroredFrame } from '../analysis/mirror'
import { difference, type SampledField, sampleField } from '../analysis/sampling'
import { Memo } from '../base/memo'
import { mirrorView, showsLayer, type ViewSpec } from '../case/view'
import { boxAroundAll } from '../mesh/layout'
import { boundingBox, type Box, type Mesh } from '../mesh/mesh'
import type { State } from '../solver/elements/space'
import { tickValues } from './axes'
import { colouring, type Colours, rangeKey } from './colour-maps'

export interface Panel {
  frame: Frame
  sampled: SampledField
  /** The panel's own contours, and then those of the runs that are laid over it. */
  contours: { label: string; lines: Contour[] }[]
}

export interface FieldScene {
  panels: Panel[]
  colours: Colours
  /** The run that has been taken from this one, if one has. */
  subtracted?: Frame
  /** Holds all the panels' meshes, and their mirror images. */
  box: Box
  /** The other half, with a panel for each of this one's. If it shows the same field, it has the very same colours. */
  mirrored?: FieldScene & { mirror: Mirror; view: ViewSpec }
}

/** Among too many lines, nobody can tell which one a label is on. */
export function levelCount({ levels, contourLabels }: ViewSpec): number {
  return levels ?? (contourLabels ? 8 : 16)
}

const samples = new Memo<State, SampledField>()
const differences = new Memo<SampledField, SampledField>()
const contourLines = new Memo<SampledField, Contour[]>()
const boxes = new Memo<Mesh, Box>()

export function sampledOf({ solution, time }: Frame, view: ViewSpec): SampledField {
  const field = fieldOf(view)
  return samples.get(solution.state, [field], () => sampleField(solution, field, time))
}

/** Another solver's result may lack the field, and then says so. */
export function runLabel(frame: Frame, view: ViewSpec): string {
  const lacks = frame.solution.given && sampledOf(frame, view).values.every(Number.isNaN)
  return lacks ? `${frame.label}, which lacks this field` : frame.label
}

export function boxOf(mesh: Mesh): Box {
  return boxes.get(mesh, [], () => boundingBox(mesh))
}

const meshOf = ({ solution }: Frame): Mesh => solution.space.mesh

export function fieldScene(frame: Frame, view: ViewSpec, mirror?: Mirror): FieldScene {
  const own = sampledHalf(frame, view)
  if (!view.mirror || !mirror) return own.coloured(own.colours(own.extent))
  const otherView = mirrorView(view)
  const other = sampledHalf(mirroredFrame(frame, mirror), otherView)
  const isSame = otherView === view
  const colours = own.colours(isSame ? spanning([own.extent, other.extent]) : own.extent)
  const [scene, image] = [own.coloured(colours), other.coloured(isSame ? colours : other.colours(other.extent))]
  return { ...scene, box: boxAroundAll([scene.box, image.box]), mirrored: { ...image, mirror, view: otherView } }
}

/** A scene, and its mirror image if it has one. */
export function halvesOf(scene: FieldScene): FieldScene[] {
  return scene.mirrored ? [scene, scene.mirrored] : [scene]
}

const spanning = (ranges: Range[]): Range => [Math.min(...ranges.flat()), Math.max(...ranges.flat())]

/** Those that carry labels are round numbers. */
function evenLevels(colours: Colours, view: ViewSpec): number[] {
  const [{ range, log }, levels] = [colours, levelCount(view)]
  if (!view.contourLabels) return contourLevels(range, levels, log)
  return tickValues(colours, levels)
    .map(([value]) => value)
    .filter((value) => value > range[0] && value < range[1])
}

/** A scene whose range of values is known, and whose colours and contours are still to be chosen. */
interface SampledHalf {
  extent: Range
  colours(extent: Range): Colours
  coloured(colours: Colours): FieldScene
}

function sampledHalf(frame: Frame, view: ViewSpec): SampledHalf {
  const comparisons = frame.comparisons.map((each) =>
    each.solution.given ? { ...each, label: runLabel(each, view) } : each,
  )
  const [other] = comparisons
  const mode = other ? (view.comparison ?? 'overlay') : 'overlay'
  const frames = mode === 'side-by-side' ? [frame, other] : [frame]
  const fields = frames.map((each) => sampledOf(each, view))
  if (mode === 'difference') {
    const [own, subtracted] = [fields[0], sampledOf(other, view)]
    fields[0] = differences.get(own, [subtracted], () => difference(meshOf(frame), own, meshOf(other), subtracted))
  }
  const overlaid = mode === 'overlay' ? comparisons : []

  function coloured(colours: Colours): FieldScene {
    const levels = view.contourValues?.[rangeKey(view, mode === 'difference')] ?? evenLevels(colours, view)
    const trace = (traced: Frame, sampled: SampledField): Panel['contours'][number] => ({
      label: traced.label,
      lines: contourLines.get(sampled, levels, () =>
        contoursOf(meshOf(traced), sampled.values, sampled.isConstant ? [] : levels),
      ),
    })
    const panels = frames.map((shown, i) => ({
      frame: shown,
      sampled: fields[i],
      contours: showsLayer(view, 'contours')
        ? [trace(shown, fields[i]), ...overlaid.map((each) => trace(each, sampledOf(each, view)))]
        : [],
    }))
    const box = boxAroundAll(frames.map((each) => boxOf(meshOf(each))))
    return { panels, colours, subtracted: mode === 'difference' ? other : undefined, box }
  }

  return {
    extent: spanning(
      fields.filter(({ values }, i) => i === 0 || !values.every(Number.isNaN)).map(({ range }) => range),
    ),
    colours: (extent) => colouring(fieldOf(view), extent, view, mode === 'difference', unitsOf(frame, view)),
    coloured,
  }
}
