// The session's answers that are read from a run's frames, and change nothing.
import { PROFILE_FIELDS, solutionProfile } from '../analysis/profiles'
import type { ViewSpec } from '../case/view'
import { sheetOf } from '../export'
import type { FigureRequest } from '../export/request'
import type { ExportSource } from '../export/source'
import { padded } from '../figures/chart'
import { rangeKey } from '../figures/colour-maps'
import { fieldScene } from '../figures/field-scene'

export function rangesAt(source: ExportSource, view: ViewSpec, index: number): NonNullable<ViewSpec['ranges']> {
  const frame = source.frame(index)
  if (frame.solution.space.mesh.dimension === 1) {
    const { ranges } = solutionProfile(frame.solution)
    return Object.fromEntries(PROFILE_FIELDS.map((field) => [field, padded(ranges[field])]))
  }
  const { colours, subtracted, panels } = fieldScene(frame, { ...view, ranges: undefined, contours: false })
  // A constant field's range is made up, and would widen the true one of the other frames.
  return panels.every(({ sampled }) => sampled.isConstant)
    ? {}
    : { [rangeKey(view, subtracted !== undefined)]: colours.range }
}

export async function pictureOf(request: FigureRequest, source: ExportSource, view: ViewSpec): Promise<Uint8Array> {
  const sheet = sheetOf(request, source, view)
  return (await import('../export/images')).toPng(sheet, request.size)
}
