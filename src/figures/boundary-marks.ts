// Each boundary's name, and the way that gas is meant to cross it.
import { conditionOf, withAxes } from '../case/conditions'
import { axesOf } from '../case/coordinates'
import type { BoundarySpec, BoundaryType, Case } from '../case/schema'
import { numericState } from '../case/state-forms'
import { chainsOf } from '../mesh/chains'
import { type Mesh, nextCorner, sideVertices, vertexPoint } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import { Labels } from './labels'
import { LIGHT, node, type Rect, round, type SvgNode } from './svg'
import { toPixels, type View } from './view'

/** The colours stand out from the colour maps in both themes. */
export const CONDITIONS: Record<BoundaryType, { label: string; colour: string }> = {
  wall: { label: 'Wall', colour: '#7d8797' },
  symmetry: { label: 'Symmetry', colour: '#b39b72' },
  axis: { label: 'Axis', colour: '#d9b310' },
  inflow: { label: 'Inflow', colour: '#2f8cff' },
  outflow: { label: 'Outflow', colour: '#ff7a3d' },
  farfield: { label: 'Far field', colour: '#19b8d4' },
  reservoir: { label: 'Reservoir', colour: '#8f6bff' },
  massflow: { label: 'Mass flow', colour: '#2fb36b' },
  periodic: { label: 'Periodic', colour: '#e059c8' },
}

export interface BoundaryMark {
  name: string
  type: BoundaryType
  /** Straight across the boundary, or at this angle to the x axis, in radians. */
  heading?: 'in' | 'out' | number
}

export function boundaryMarks(mesh: Mesh, spec: Case): BoundaryMark[] {
  const conditions = withAxes(spec.boundaries, mesh, axesOf(spec, mesh))
  return mesh.boundaries.map(({ name }) => {
    const condition = conditionOf(conditions, mesh, name)?.spec ?? { type: 'wall' }
    return { name, type: condition.type, heading: headingOf(condition, spec) }
  })
}

function headingOf(condition: BoundarySpec, spec: Case): BoundaryMark['heading'] {
  if (condition.type === 'outflow') return 'out'
  if (condition.type === 'reservoir' && typeof condition.angle === 'number') return (condition.angle * Math.PI) / 180
  if (condition.type === 'reservoir' || condition.type === 'massflow') return 'in'
  if (condition.type !== 'inflow' && condition.type !== 'farfield') return undefined
  const state = numericState(condition, spec)
  if (!state) return condition.type === 'inflow' ? 'in' : undefined
  return state.velocityX || state.velocityY ? Math.atan2(state.velocityY, state.velocityX) : undefined
}

/** In pixels. */
const [ARROW, ARROW_SPACING, GAP] = [18, 60, 6]
const MOST_ARROWS = 8
/** How far along a boundary its name goes, in order of choice. */
const PLACES = [0.5, 0.3, 0.7, 0.15, 0.85]

/** A place on the page, and the way from there out of the gas. */
interface Spot {
  at: Point
  outward: Point
  length: number
}

/** The edges that are on show, in order. */
function spotsOf(mesh: Mesh, sides: number[], camera: View, plot: Rect): Spot[] {
  return sides.flatMap((side) => {
    const [from, to] = sideVertices(mesh, side).map((vertex) => toPixels(camera, plot, vertexPoint(mesh, vertex)))
    const [at, length]: [Point, number] = [
      [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2],
      Math.hypot(to[0] - from[0], to[1] - from[1]),
    ]
    const isShown =
      Math.min(at[0] - plot.x, plot.x + plot.width - at[0], at[1] - plot.y, plot.y + plot.height - at[1]) > -2
    return isShown ? { at, outward: [(from[1] - to[1]) / length, (to[0] - from[0]) / length], length } : []
  })
}

const lengthOf = (spots: Spot[]): number => spots.reduce((sum, { length }) => sum + length, 0)

function spotAlong(spots: Spot[], share: number): Spot {
  let left = share * lengthOf(spots)
  return spots.find(({ length }) => (left -= length) <= 0) ?? spots[spots.length - 1]
}

function arrowAt({ at, outward }: Spot, heading: NonNullable<BoundaryMark['heading']>): string {
  const [dx, dy] =
    typeof heading === 'number'
      ? [Math.cos(heading), -Math.sin(heading)]
      : outward.map((part) => (heading === 'out' ? part : -part))
  const [x, y] = at.map((middle, axis) => middle - (ARROW / 2 + 4) * outward[axis])
  const place = (along: number, across: number): string =>
    `${round(x + along * dx - across * dy)} ${round(y + along * dy + across * dx)}`
  const [tip, barb] = [ARROW / 2, ARROW / 2 - 5]
  return `M${place(-tip, 0)}L${place(tip, 0)}M${place(barb, 4)}L${place(tip, 0)}L${place(barb, -4)}`
}

export function drawMarks(marks: BoundaryMark[], mesh: Mesh, camera: View, plot: Rect, labels: Labels): SvgNode[] {
  const [arrows, names]: SvgNode[][] = [[], []]
  for (const { name, type, heading } of marks) {
    const sides = mesh.boundaries.find((boundary) => boundary.name === name)?.sides ?? new Int32Array()
    const pieces = chainsOf(mesh, sides).map((chain) => ({ chain, spots: spotsOf(mesh, chain, camera, plot) }))
    const shown = pieces.flatMap(({ spots }) => spots)
    if (shown.length === 0) continue
    const { label, colour } = CONDITIONS[type]
    if (heading !== undefined) {
      const count = Math.max(1, Math.min(MOST_ARROWS, Math.round(lengthOf(shown) / ARROW_SPACING)))
      const d = Array.from({ length: count }, (_, i) => arrowAt(spotAlong(shown, (i + 0.5) / count), heading)).join('')
      const line = { d, fill: 'none', 'stroke-linecap': 'round', 'stroke-linejoin': 'round' }
      arrows.push(
        node('path', { ...line, stroke: LIGHT.paper, 'stroke-width': 4 }),
        node('path', { ...line, stroke: colour, 'stroke-width': 2, 'data-layer': 'direction' }),
      )
    }

    const { chain, spots } = pieces.reduce((a, b) => (lengthOf(b.spots) > lengthOf(a.spots) ? b : a))
    const isLoop = mesh.cells[chain[0]] === mesh.cells[nextCorner(chain[chain.length - 1])]
    const top = spots.reduce((a, b) => (b.at[1] < a.at[1] ? b : a))
    const choices = [...(isLoop ? [top] : []), ...PLACES.map((share) => spotAlong(spots, share))]
    const words = name
      .toLowerCase()
      .replace(/[\s_-]/g, '')
      .includes(type)
      ? name
      : `${name}: ${label.toLowerCase()}`
    const { width, height } = Labels.sizeOf(words)
    // Beyond the boundary a name hides no flow, but it would hide a body.
    const places = (isLoop && top.outward[1] > 0 ? [-1] : [1, -1]).flatMap((side) =>
      choices.map(({ at, outward: [across, down] }): Point => {
        const clear = side < 0 && heading !== undefined ? ARROW + 4 : 0
        const reach = side * (GAP + clear + (Math.abs(across) * width + Math.abs(down) * height) / 2)
        return [at[0] + reach * across, at[1] + reach * down]
      }),
    )
    names.push(...labels.place(words, places, { colour, part: 'boundary-name', isNeeded: true }))
  }
  return [...arrows, ...names]
}
