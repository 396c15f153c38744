import { Memo } from '../base/memo'
import { locatorOf } from '../mesh/locate'
import { cellCount, cellSize, coordinateAt, type Mesh } from '../mesh/mesh'
import { BernsteinBasis } from '../solver/elements/bernstein'
import { CellSampler } from '../solver/elements/sampler'
import { primitive } from '../solver/gas'
import { type Field, type Range, readerOf } from './fields'
import type { Solution } from './solution'

export interface SampledField {
  /** For each cell: the values at its corners, and then at the midpoints of its edges. NaN where there is none. */
  values: Float64Array
  /** Never empty: a constant field lies in the middle of its range. */
  range: Range
  isConstant: boolean
}

/** Differences below this part of a field's scale are rounding, and not worth a colour. */
const NOISE = 1e-10

export function nodesOf({ dimension }: Mesh): number[][] {
  return new BernsteinBasis(dimension, 2).nodes()
}

/** A field at the same points of every cell. */
export function valuesAtNodes(solution: Solution, field: Field, time: number, nodes: number[][]): Float64Array {
  const { space, gas, state } = solution
  const sampler = new CellSampler(space, gas)
  const read = readerOf(solution, field, time)
  const points = nodes.map((barycentric) => sampler.element.tabulate({ barycentric, weight: 1 }))
  const cells = cellCount(space.mesh)
  const values = new Float64Array(cells * points.length)
  for (let cell = 0, i = 0; cell < cells; cell++) {
    sampler.load(state, cell)
    for (let k = 0; k < points.length; k++) values[i++] = read(sampler, points[k])
  }
  return values
}

/** A quadratic through these values gives density, pressure and velocity exactly, and derived fields closely. */
export function sampleField(solution: Solution, field: Field, time = 0): SampledField {
  const { space, gas, state } = solution
  const sampler = new CellSampler(space, gas)
  sampler.load(state, 0)
  const scale = field.scale?.(sampler.mean(primitive()), gas, cellSize(space.mesh, 0) ** (1 / space.mesh.dimension))
  const own = space.mesh.dimension === 2 && field.coefficients?.(solution)
  return withRange(
    own ? linearSamples(...own, cellCount(space.mesh)) : valuesAtNodes(solution, field, time, nodesOf(space.mesh)),
    scale,
  )
}

/** The fields that are looked at most are constant or linear in each triangle, and need no basis to be read. */
function linearSamples(coefficients: Float64Array, factor: number, cells: number): Float64Array {
  const size = coefficients.length / cells
  const values = new Float64Array(6 * cells)
  for (let cell = 0, at = 0; cell < cells; cell++, at += 6) {
    for (let i = 0; i < 3; i++) values[at + i] = factor * coefficients[size === 1 ? cell : 3 * cell + i]
    for (let i = 0; i < 3; i++) values[at + 3 + i] = (values[at + i] + values[at + ((i + 1) % 3)]) / 2
  }
  return values
}

/** The least and the greatest, of those that are numbers. */
export function extentOf(values: ArrayLike<number>): Range {
  let least = Infinity
  let greatest = -Infinity
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i]
    if (values[i] > greatest) greatest = values[i]
  }
  return [least, greatest]
}

export function withRange(values: Float64Array, leastScale = 0): SampledField {
  const [least, greatest] = extentOf(values)
  const size = least > greatest ? 0 : Math.max(Math.abs(least), Math.abs(greatest))
  const scale = Math.max(size, leastScale) || 1
  if (greatest - least > NOISE * scale) return { values, range: [least, greatest], isConstant: false }
  const middle = size > NOISE * scale ? (least + greatest) / 2 : 0
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) values[i] = middle
  return { values, range: [middle - scale / 10, middle + scale / 10], isConstant: true }
}

/** The quadratic of a triangle's samples, at the point with these barycentric coordinates. */
export function quadraticAt(values: Float64Array, cell: number, a: number, b: number, c: number): number {
  const at = 6 * cell
  // Counted from the first value, a constant comes out exactly.
  const base = values[at]
  const corners = (values[at + 1] - base) * b * (2 * b - 1) + (values[at + 2] - base) * c * (2 * c - 1)
  return (
    base +
    corners +
    4 * ((values[at + 3] - base) * a * b + (values[at + 4] - base) * b * c + (values[at + 5] - base) * c * a)
  )
}

/** The mean of each triangle's quadratic. */
export function sampledMeans({ values }: SampledField): Float64Array {
  return new Float64Array(values.length / 6).map(
    (_, cell) => (values[6 * cell + 3] + values[6 * cell + 4] + values[6 * cell + 5]) / 3,
  )
}

/** Nodes are moved in by this part of their cell, so that one on a jump is read on the right side of it. */
const INSET = 1e-9

/** For each node of one mesh: the cell of the other that it lies in, or -1, and two of its barycentric coordinates. */
const correspondences = new Memo<Mesh, Float64Array>()

function correspondence(mesh: Mesh, other: Mesh): Float64Array {
  const nodes = nodesOf(mesh).map((node) => node.map((weight) => weight + INSET * (1 / 3 - weight)))
  const table = new Float64Array(18 * cellCount(mesh)).fill(-1)
  const locator = locatorOf(other)
  for (let i = 0; 3 * i < table.length; i++) {
    const [x, y] = [0, 1].map((axis) => coordinateAt(mesh, Math.floor(i / 6), nodes[i % 6], axis))
    const location = locator.locate(x, y)
    if (location) table.set([location.cell, location.barycentric[0], location.barycentric[1]], 3 * i)
  }
  return table
}

function isSameMesh(a: Mesh, b: Mesh): boolean {
  const equal = (key: 'cells' | 'points'): boolean =>
    a[key].length === b[key].length && a[key].every((value: number, i: number) => value === b[key][i])
  return a === b || (equal('cells') && equal('points'))
}

/** One 2D field less another, on the first one's mesh. It has no value where the other mesh has no cell. */
export function difference(mesh: Mesh, field: SampledField, otherMesh: Mesh, other: SampledField): SampledField {
  const scale = Math.max(...field.range.map(Math.abs))
  if (isSameMesh(mesh, otherMesh))
    return withRange(
      field.values.map((value, i) => value - other.values[i]),
      scale,
    )
  const table = correspondences.get(mesh, [otherMesh], () => correspondence(mesh, otherMesh))
  const values = field.values.map((value, i) => {
    const [cell, a, b] = [table[3 * i], table[3 * i + 1], table[3 * i + 2]]
    return cell < 0 ? NaN : value - quadraticAt(other.values, cell, a, b, 1 - a - b)
  })
  return withRange(values, scale)
}
