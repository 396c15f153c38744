// The checks that the window shows, and the ways from one to what it is about.
import type { Check } from '../analysis/checks/check'
import type { Box } from '../mesh/mesh'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'
import { useRun } from './stores/run'

/** Those of the run on show once it is over, and until then, or if the case has changed since, those of the case. */
export function currentChecks(): Check[] {
  const [{ status }, { mesh, faults }] = [useRun(), useCase()]
  if (faults.length > 0) return []
  return (status.standing === 'current' ? status.results?.checks : undefined) ?? mesh?.forecast?.checks ?? []
}

/** With a margin, since a straight boundary's box has no width. */
export function zoomTo({ min, max }: Box): void {
  const display = useDisplay()
  const [size, whole] = [{ min, max }, display.box].map((box) =>
    Math.max(...box.max.map((high, axis) => high - box.min[axis])),
  )
  const margin = (size || whole) / 5
  const [low, high] = [min.map((x) => x - margin), max.map((x) => x + margin)]
  if (display.is2D) display.lookAt({ min: low, max: high })
  else display.change({ span: [Math.max(low[0], display.box.min[0]), Math.min(high[0], display.box.max[0])] })
}

export function showSetting({ path }: Check): void {
  useCase().wanted = path && [...path]
}
