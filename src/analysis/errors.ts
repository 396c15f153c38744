import { labelled, NO_UNIT, type Quantity, type Units, unitsFor } from '../base/units'
import { capitalized } from '../base/wording'
import { StoredFlow } from '../case/stored-flow'
import { cellCount, cellSize, totalSize } from '../mesh/mesh'
import { cellRule, subdivided } from '../solver/elements/quadrature'
import { CellSampler } from '../solver/elements/sampler'
import { primitive } from '../solver/gas'
import type { Flow } from '../solver/problem'
import { weightAt } from '../solver/revolution'
import { CellSamples } from '../solver/samples'
import type { Solution } from './solution'

export const ERROR_FIELDS = ['density', 'velocity', 'pressure'] as const
export type ErrorField = (typeof ERROR_FIELDS)[number]

/** Of the differences between the cells' means and the true means. L¹ and L² are averaged over the plain mesh, about an axis too. */
export interface Norms {
  l1: number
  l2: number
  max: number
}

export type Errors = Record<ErrorField, Norms>

export function errorNorms({ space, gas, state }: Solution, truth: Flow, time: number): Errors {
  const { mesh, revolution } = space
  // In 1D the truth often has jumps, which take many points to average over.
  const rule = mesh.dimension === 1 ? subdivided(subdivided(cellRule(1, 3))) : cellRule(2, 5)
  const samples = new CellSamples(
    mesh,
    truth,
    time,
    rule.map(({ barycentric }) => barycentric),
  )
  const radii = mesh.dimension === 1 ? samples.x : samples.y
  const [sampler, mean] = [new CellSampler(space, gas), primitive()]
  const sums = ERROR_FIELDS.map(() => ({ l1: 0, l2: 0, max: 0 }))

  function addCell(cell: number): void {
    sampler.load(state, cell)
    sampler.mean(mean)
    let density = 0
    let velocityX = 0
    let velocityY = 0
    let pressure = 0
    let volume = 0
    for (let q = 0, i = samples.of(cell); q < rule.length; q++, i++) {
      const { weight } = rule[q]
      // As in the cell's own mean state.
      const share = weight * weightAt(revolution, radii[i])
      volume += share
      density += share * (mean.density - samples.density[i])
      velocityX += weight * (mean.velocityX - samples.velocityX[i])
      velocityY += weight * (mean.velocityY - samples.velocityY[i])
      pressure += share * (mean.pressure - samples.pressure[i])
    }
    const size = cellSize(mesh, cell)
    addError(sums[0], size, Math.abs(density) / volume)
    addError(sums[1], size, Math.sqrt(velocityX * velocityX + velocityY * velocityY))
    addError(sums[2], size, Math.abs(pressure) / volume)
  }
  for (let cell = 0, cells = cellCount(mesh); cell < cells; cell++) addCell(cell)
  const total = totalSize(mesh)
  const [density, velocity, pressure] = sums.map(({ l1, l2, max }) => ({
    l1: l1 / total,
    l2: Math.sqrt(l2 / total),
    max,
  }))
  return { density, velocity, pressure }
}

function addError(sums: Norms, size: number, error: number): void {
  sums.l1 += size * error
  sums.l2 += size * error * error
  sums.max = Math.max(sums.max, error)
}

/** A solution as a flow, to be the truth for another on the same domain. That one's mesh may have other chords on a curve. */
export function asFlow(solution: Solution, other = solution.space.mesh): Flow {
  const flow = new StoredFlow(solution, other)
  return (x, y, _time, out) => {
    if (!flow.sample(x, y, out, 1)) throw new Error('The two solutions are not on the same domain.')
  }
}

const ERROR_QUANTITIES: Record<ErrorField, Quantity> = { density: 'density', velocity: 'speed', pressure: 'pressure' }

/** Errors are shown in plain SI. */
export function errorLabel(field: ErrorField, { isSI }: Units): string {
  return labelled(capitalized(field), isSI ? unitsFor(ERROR_QUANTITIES[field])[0] : NO_UNIT)
}
