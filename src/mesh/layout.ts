// Where a mesh's boundaries lie, which is all that it takes to propose a flow on it.
import { chainsOf } from './chains'
import { boundingBox, type Box, cellCentroid, cellCount, type Mesh, sideVertices, vertexPoint } from './mesh'
import { areaOf, type Point } from './mesher/shapes'
import { boundarySides } from './topology'

export interface Layout {
  box: Box
  /** One that `isInner` lies around holes alone. */
  boundaries: { name: string; box: Box; isInner: boolean }[]
  hasHole: boolean
  /** A place in the gas, towards the right and halfway up. */
  spot: number[]
}

export function layoutOf(mesh: Mesh): Layout {
  const box = boundingBox(mesh)
  const inner = new Set(mesh.dimension === 2 ? loopsOf(mesh).flatMap((loop) => (isHole(mesh, loop) ? loop : [])) : [])
  const boundaries = mesh.boundaries.map(({ name, sides }) => ({
    name,
    box: boxAround(mesh, [...sides]),
    isInner: sides.every((side) => inner.has(side)),
  }))
  return {
    box,
    boundaries,
    hasHole: inner.size > 0,
    spot: centroidNear(
      mesh,
      box.min.map((low, axis) => low + [0.85, 0.5][axis] * (box.max[axis] - low)),
    ),
  }
}

function loopsOf(mesh: Mesh): number[][] {
  return chainsOf(mesh, boundarySides(mesh.opposite))
}

/** With the gas on its left, a hole's outline runs clockwise. */
function isHole(mesh: Mesh, loop: number[]): boolean {
  return areaOf(loop.map((side) => vertexPoint(mesh, mesh.cells[side]) as Point)) <= 0
}

/** A few thousand cells are enough to choose from. */
function centroidNear(mesh: Mesh, target: number[]): number[] {
  const stride = Math.ceil(cellCount(mesh) / 5000)
  const gap = (point: number[]): number => Math.hypot(...point.map((coordinate, axis) => coordinate - target[axis]))
  return Array.from({ length: Math.floor(cellCount(mesh) / stride) }, (_, i) => cellCentroid(mesh, i * stride)).reduce(
    (best, centroid) => (gap(centroid) < gap(best) ? centroid : best),
  )
}

export function scaledLayout({ box, boundaries, hasHole, spot }: Layout, factor: number): Layout {
  const times = (point: number[]): number[] => point.map((coordinate) => factor * coordinate)
  const scaled = ({ min, max }: Box): Box => ({ min: times(min), max: times(max) })
  return {
    box: scaled(box),
    boundaries: boundaries.map((each) => ({ ...each, box: scaled(each.box) })),
    hasHole,
    spot: times(spot),
  }
}

export function sizeOf({ min, max }: Box): number[] {
  return max.map((high, axis) => high - min[axis])
}

export function boxAround(mesh: Mesh, sides: number[]): Box {
  const points = sides.flatMap((side) => sideVertices(mesh, side).flatMap((vertex) => vertexPoint(mesh, vertex)))
  return boundingBox({ dimension: mesh.dimension, points })
}

export function boxAroundAll(boxes: Box[]): Box {
  return boundingBox({ dimension: boxes[0].min.length, points: boxes.flatMap(({ min, max }) => [...min, ...max]) })
}
