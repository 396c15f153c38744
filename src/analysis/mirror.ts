// The other half of a flow, across its axis or a plane of symmetry.
import { Memo } from '../base/memo'
import { conditionOf } from '../case/conditions'
import { revolutionOf } from '../case/coordinates'
import type { Case } from '../case/schema'
import { type Boundary, boundingBox, type Mesh, NO_SIDE, sideVertices, vertexPoint } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import { measureSide } from '../solver/elements/geometry'
import { cellFieldsOf, copyState, type Space, type State } from '../solver/elements/space'
import type { Frame } from './frame'
import type { Solution } from './solution'

/** The line where x · normal = offset. The unit normal points into the mesh. */
export interface Mirror {
  normal: Point
  offset: number
}

/** A vertex is on a line if it is nearer than this part of the mesh's size. */
const SLACK = 1e-5

export const NO_MIRROR =
  'A mirrored view needs an axis, or a straight plane of symmetry with the whole mesh on one side.'

/** How far a point is from the line, on the side of the mesh. */
export function heightOver({ normal, offset }: Mirror, [x, y]: ArrayLike<number> & Iterable<number>): number {
  return x * normal[0] + y * normal[1] - offset
}

export function reflected(mirror: Mirror, [x, y]: Point): Point {
  const height = heightOver(mirror, [x, y])
  return [x - 2 * height * mirror.normal[0], y - 2 * height * mirror.normal[1]]
}

/** Tells the sides that lie along the line. */
export function sidesOn(mirror: Mirror, mesh: Mesh): (side: number) => boolean {
  const slack = slackOf(mesh)
  return (side) =>
    sideVertices(mesh, side).every((vertex) => Math.abs(heightOver(mirror, vertexPoint(mesh, vertex))) <= slack)
}

const slacks = new Memo<Mesh, number>()

function slackOf(mesh: Mesh): number {
  return slacks.get(mesh, [], () => {
    const { min, max } = boundingBox(mesh)
    return SLACK * Math.hypot(max[0] - min[0], max[1] - min[1])
  })
}

/** The axis; or else the plane of symmetry below the mesh, or failing that the one with the most edges. */
export function mirrorOf(spec: Pick<Case, 'coordinates' | 'boundaries'>, mesh: Mesh): Mirror | undefined {
  if (mesh.dimension === 1) return undefined
  if (revolutionOf(spec)) return { normal: [0, 1], offset: 0 }
  const planes = mesh.boundaries
    .filter(({ name }) => conditionOf(spec.boundaries, mesh, name)?.spec.type === 'symmetry')
    .sort((a, b) => b.sides.length - a.sides.length)
    .flatMap((boundary) => planeOf(boundary, mesh) ?? [])
  return planes.find(({ normal }) => normal[1] > 1 - SLACK) ?? planes[0]
}

/** The line of a boundary's longest edge, if the mesh lies wholly on one side of it. */
function planeOf({ sides }: Boundary, mesh: Mesh): Mirror | undefined {
  const longest = sides.reduce((best, side) =>
    measureSide(mesh, side).length > measureSide(mesh, best).length ? side : best,
  )
  const { normalX, normalY } = measureSide(mesh, longest)
  const [x, y] = vertexPoint(mesh, mesh.cells[longest])
  const mirror: Mirror = { normal: [-normalX, -normalY], offset: -x * normalX - y * normalY }
  const isInFront = (side: number): boolean => heightOver(mirror, vertexPoint(mesh, mesh.cells[side])) >= -slackOf(mesh)
  return mesh.boundaries.every((boundary) => boundary.sides.every(isInFront)) ? mirror : undefined
}

/** A mirrored triangle swaps two corners, to stay anticlockwise. By how many values a cell has: where each comes from. */
const ORDERS: Record<number, number[]> = { 1: [0], 3: [0, 2, 1], 6: [0, 2, 1, 5, 4, 3] }

function reordered<Values extends Float64Array | Int32Array>(values: Values, cells: number): Values {
  const width = values.length / cells
  const order = ORDERS[width]
  return values.map((_, i) => values[i - (i % width) + order[i % width]]) as Values
}

/** The number that a side has in the mirrored mesh. */
export function mirroredSide(side: number): number {
  return side + 2 - 2 * (side % 3)
}

function reflectAll(mirror: Mirror, pairs: Float64Array): Float64Array {
  const { normal, offset } = mirror
  return pairs.map(
    (value, i) => value - 2 * (pairs[i & ~1] * normal[0] + pairs[i | 1] * normal[1] - offset) * normal[i & 1],
  )
}

const meshes = new Memo<Mesh, Mesh>()
const spaces = new Memo<Space, Space>()
const solutions = new Memo<State, Solution>()

function mirroredMesh(mesh: Mesh, mirror: Mirror): Mesh {
  const groupsOf = (groups: Boundary[]): Boundary[] =>
    groups.map((group) => ({ ...group, sides: group.sides.map(mirroredSide) }))
  return meshes.get(mesh, [...mirror.normal, mirror.offset], () => ({
    dimension: 2,
    points: reflectAll(mirror, mesh.points),
    cells: reordered(mesh.cells, mesh.cells.length / 3),
    opposite: mesh.opposite.map((_, side) => {
      const other = mesh.opposite[mirroredSide(side)]
      return other === NO_SIDE ? other : mirroredSide(other)
    }),
    boundaries: groupsOf(mesh.boundaries),
    lines: mesh.lines && groupsOf(mesh.lines),
    refinement: mesh.refinement,
  }))
}

function mirroredSolution(solution: Solution, mirror: Mirror): Solution {
  const { space, state, given } = solution
  const [mesh, cells] = [mirroredMesh(space.mesh, mirror), space.mesh.cells.length / 3]
  return solutions.get(state, [mesh], () => {
    const image = { ...copyState(state), velocity: reflectAll({ ...mirror, offset: 0 }, state.velocity) }
    for (const field of cellFieldsOf(image)) field.set(reordered(field, cells))
    const { velocity_x: _x, velocity_y: _y, ...scalars } = given ?? {}
    return {
      ...solution,
      space: spaces.get(space, [mesh], () => ({ ...space, mesh, cellNodes: reordered(space.cellNodes, cells) })),
      state: image,
      given:
        given &&
        Object.fromEntries(Object.entries(scalars).map(([name, values]) => [name, values && reordered(values, cells)])),
    }
  })
}

/** A flow of its own, so that every field, contour and streamline is found in it as in any other. */
export function mirroredFrame(frame: Frame, mirror: Mirror): Frame {
  return {
    ...frame,
    solution: mirroredSolution(frame.solution, mirror),
    comparisons: frame.comparisons.map((each) => mirroredFrame(each, mirror)),
  }
}
