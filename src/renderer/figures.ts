// The stores' state as figures, for the screen and for export alike.
import { contourLevels, contourSegments } from '../analysis/contours'
import { sampleField } from '../analysis/fields'
import { solutionProfile } from '../analysis/profiles'
import { formatCount, formatNumber } from '../base/wording'
import { conditionOf } from '../case/conditions'
import type { FieldFigure, Outline } from '../figures/field-figure'
import { exactStroke, type ProfileFigure } from '../figures/profile-figure'
import type { Palette } from '../figures/svg'
import type { View } from '../figures/view'
import type { Mesh } from '../mesh/mesh'
import { CONDITIONS } from './conditions'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'
import type { Shown } from './stores/run'

export function timeNote({ time, steps }: Shown): string {
  return steps === undefined ? `t = ${formatNumber(time)}` : `step ${formatCount(steps)}`
}

const CONTOUR_COUNT = 16

/** The run's contours and those of each comparison, all at the same levels. */
export function describeContours(shown: Shown, palette: Palette): FieldFigure['contours'] {
  const { showContours, showColours, sampled, field, colours } = useDisplay()
  if (!showContours || !sampled) return []
  const levels = contourLevels(colours.range, CONTOUR_COUNT)
  const trace = (values: Float64Array): Float64Array => contourSegments(shown.solution.space.mesh, values, levels)
  const others = shown.comparisons.map(({ label, solution }, i) => ({
    label,
    colour: palette.series[(i + 1) % palette.series.length],
    width: 1,
    segments: trace(sampleField(solution, field).values),
  }))
  // A mid grey shows at both ends of any colour map.
  return [
    { label: shown.scheme, colour: showColours ? '#8b93a1' : palette.ink, width: 1, segments: trace(sampled.values) },
    ...others,
  ]
}

export function describeField(
  shown: Shown,
  view: View,
  outlines: Outline[],
  contours: FieldFigure['contours'],
): FieldFigure {
  const { showColours, colours } = useDisplay()
  const note = [!showColours && colours.label, shown.scheme, timeNote(shown)].filter(Boolean).join(' · ')
  return {
    title: useCase().title,
    note,
    mesh: shown.solution.space.mesh,
    view,
    outlines,
    contours,
    colours: showColours ? colours : undefined,
  }
}

export function plainOutlines(mesh: Mesh, palette: Palette): Outline[] {
  return mesh.boundaries.map(({ sides }) => ({ sides, colour: palette.ink, width: 1 }))
}

/** Boundaries in the colours of their conditions. */
export function conditionOutlines(mesh: Mesh): Outline[] {
  const { showBoundaries, highlightedBoundary, picked } = useDisplay()
  return mesh.boundaries
    .filter(({ name }) => showBoundaries || name === highlightedBoundary)
    .map(({ name, sides }) => ({
      sides,
      colour: CONDITIONS[conditionOf(useCase().spec?.boundaries, mesh, name)?.spec.type ?? 'wall'].colour,
      width: name === highlightedBoundary || name === picked?.name ? 7 : 2.5,
    }))
}

export function describeProfiles(shown: Shown, palette: Palette): ProfileFigure {
  const { profile, ranges } = solutionProfile(shown.solution)
  const exact = shown.exact ? [{ ...exactStroke(palette), profile: shown.exact }] : []
  const others = shown.comparisons.map(({ label, solution }, i) => ({
    label,
    colour: palette.series[(i + 1) % palette.series.length],
    width: 1.25,
    profile: solutionProfile(solution).profile,
  }))
  const computed = { label: shown.scheme, colour: palette.series[0], profile }
  return {
    title: useCase().title,
    note: [shown.errors && `L¹ error of density ${shown.errors.density.l1.toExponential(2)}`, timeNote(shown)]
      .filter(Boolean)
      .join(' · '),
    span: useDisplay().span,
    ranges,
    profiles: [...exact, computed, ...others],
  }
}
