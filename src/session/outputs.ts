// The session's answers that are read from a run's frames, and change nothing.
import { PROFILE_FIELDS, solutionProfile } from '../analysis/profiles'
import type { ViewSpec } from '../case/view'
import { sheetOf } from '../export'
import type { FigureRequest } from '../export/request'
import type { Exhibit } from '../export/source'
import { padded } from '../figures/chart'
import { rangeKey } from '../figures/colour-maps'
import { fieldScene } from '../figures/field-scene'

export function rangesAt(exhibit: Exhibit, view: ViewSpec, frame: number): NonNullable<ViewSpec['ranges']> {
  const snapshot = exhibit.snapshot(frame)
  if (snapshot.solution.space.mesh.dimension === 1) {
    const { ranges } = solutionProfile(snapshot.solution)
    return Object.fromEntries(PROFILE_FIELDS.map((field) => [field, padded(ranges[field])]))
  }
  const { colours, subtracted, panels } = fieldScene(snapshot, { ...view, ranges: undefined, contours: false })
  // A constant field's range is made up, and would widen the true one of the other frames.
  return panels.every(({ sampled }) => sampled.isConstant)
    ? {}
    : { [rangeKey(view, subtracted !== undefined)]: colours.range }
}

export async function pictureOf(request: FigureRequest, exhibit: Exhibit, view: ViewSpec): Promise<Uint8Array> {
  const sheet = sheetOf(request, exhibit, view)
  return (await import('../export/images')).toPng(sheet, request.size)
}
