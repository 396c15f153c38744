// What the scheme does differently near the axis.
import { radiusOf } from '../mesh/axis'
import { nextCorner } from '../mesh/mesh'
import { HOOP_ROUNDING_K1T0, HOOP_ROUNDING_K2T1, ROUNDING_K1T0, ROUNDING_K2T1 } from './constants'
import type { Element } from './elements/element'
import type { Geometry } from './elements/geometry'
import type { Space } from './elements/space'
import { type Domain, weightAt } from './revolution'

/** The velocity nodes on the axis. Their radial velocity is always 0. */
export function axisNodes({ mesh, revolution, cellNodes }: Space, { corners, velocity }: Element): number[] {
  const nodes = new Set<number>()
  for (let cell = 0; revolution && cell < mesh.cells.length / corners; cell++) {
    let touches = false
    for (let i = 0; i < corners; i++) touches ||= radiusOf(mesh, mesh.cells[cell * corners + i]) === 0
    for (let s = 0; touches && s < velocity.size; s++) {
      if (velocity.factors[s].every((corner) => radiusOf(mesh, mesh.cells[cell * corners + corner]) === 0))
        nodes.add(cellNodes[cell * velocity.size + s])
    }
  }
  return [...nodes]
}

/** The inradius as the time step takes it. A cell whose sides are large beside its volume is crossed sooner. */
export function steppingRadius({ mesh, revolution }: Domain, { inradius, size }: Geometry, cell: number): number {
  if (!revolution) return inradius[cell]
  const { dimension, points, cells } = mesh
  let [volume, surface] = [0, 0]
  if (dimension === 1) {
    const [from, to] = [points[cells[2 * cell]], points[cells[2 * cell + 1]]]
    surface = weightAt(revolution, from) + weightAt(revolution, to)
    volume = (size[cell] * (surface + 4 * weightAt(revolution, (from + to) / 2))) / 6
  }
  for (let side = 3 * cell; dimension === 2 && side < 3 * cell + 3; side++) {
    const from = 2 * cells[side]
    const to = 2 * cells[nextCorner(side)]
    const weight = weightAt(revolution, (points[from + 1] + points[to + 1]) / 2)
    surface += weight * Math.sqrt((points[to] - points[from]) ** 2 + (points[to + 1] - points[from + 1]) ** 2)
    volume += (weight * size[cell]) / 3
  }
  return Math.min(inradius[cell], (inradius[cell] + (dimension * volume) / surface) / 2)
}

/**
 * η. A viscosity also resists the stretching of a ring of gas, with a radial force α η v̄. Without that a blast lags on
 * the axis, and the nose of a blunt body is too cold. `steepness` is the round viscosity's μ, which a triangle needs.
 */
export function hoopFactor({ mesh, revolution }: Domain, element: Element, cell: number, steepness?: number): number {
  const { corners, velocity } = element
  let centre = 0
  for (let i = 0; i < corners; i++) centre += radiusOf(mesh, mesh.cells[cell * corners + i]) / corners
  let spread = 0
  for (const factors of velocity.factors) {
    let offset = -centre
    for (const corner of factors) offset += radiusOf(mesh, mesh.cells[cell * corners + corner]) / factors.length
    spread += offset * offset
  }
  if (steepness !== undefined) {
    const rounding = velocity.degree === 2 ? ROUNDING_K2T1 : ROUNDING_K1T0
    spread += rounding * ((velocity.degree === 2 ? HOOP_ROUNDING_K2T1 : HOOP_ROUNDING_K1T0) / steepness - spread)
  }
  return ((revolution === 'spherical' ? 2 : 1) * spread) / (centre * centre)
}
