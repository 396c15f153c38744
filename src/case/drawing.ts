// What a geometry takes from the closed outlines of a drawing.
import { InputError, type KeyPath } from '../base/errors'
import { countOf, formatPlace } from '../base/wording'
import { boundingBox } from '../mesh/mesh'
import { pointsOf } from '../mesh/mesher/curves'
import { areaOf, type Point } from '../mesh/mesher/shapes'
import type { DrawingSpec, GeometrySpec, PlainShapeSpec, ShapeSpec } from './mesh-schema'
import { sidePaths } from './sides'

/** In metres. */
export const DRAWING_UNITS = {
  in: 0.0254,
  ft: 0.3048,
  yd: 0.9144,
  mil: 2.54e-5,
  µm: 1e-6,
  mm: 1e-3,
  cm: 1e-2,
  dm: 0.1,
  m: 1,
  km: 1e3,
}

/** A first mesh has about this many triangles, before its bends and holes add theirs. */
const FIRST_CELLS = 4000

export function domainOf({ outer }: DrawingSpec): PlainShapeSpec {
  if (outer.length === 1) return outer[0]
  const [first, second] = outer.map(({ disc, polygon = [] }) => formatPlace(disc ?? polygon[0]))
  throw new InputError(
    `the drawing has ${countOf(outer.length, 'outline')} side by side, as at ${first} and ${second}; keep one, or draw the domain around them.`,
  )
}

/** The names that a domain's sides get on no layer would join a hole's sides to them. */
export function holesOf({ outer }: DrawingSpec): PlainShapeSpec[] {
  return outer.map(({ names: given, ...shape }) => {
    const names = given?.map((name) => name.replace(/^side-\d+$/, 'body'))
    return names?.some((name) => name !== 'body') ? { ...shape, names } : shape
  })
}

export function widthOf(shape: ShapeSpec, path: KeyPath): number {
  if (!shape.rectangle && !shape.polygon) return shape.radius === undefined ? (shape.chord ?? 1) : 2 * shape.radius
  const { min, max } = boundingBox({ dimension: 2, points: ringOf(shape, path).flat() })
  return Math.max(max[0] - min[0], max[1] - min[1])
}

function ringOf(shape: ShapeSpec, path: KeyPath = []): Point[] {
  return sidePaths(shape, path, new Set()).flatMap(pointsOf)
}

/** The edge length that fills an area with this many triangles. */
export function sizeFor(area: number, cells: number): number {
  return Number(Math.sqrt((4 * area) / Math.sqrt(3) / cells).toPrecision(2))
}

export function geometryOf(drawing: DrawingSpec): GeometrySpec {
  const [domain, holes] = [domainOf(drawing), drawing.inner]
  const sizeOf = (shape: PlainShapeSpec): number =>
    shape.radius === undefined ? Math.abs(areaOf(ringOf(shape))) : Math.PI * shape.radius ** 2
  const area = holes.reduce((left, hole) => left - sizeOf(hole), sizeOf(domain))
  return { domain, ...(holes.length > 0 && { holes }), size: sizeFor(Math.max(area, sizeOf(domain) / 20), FIRST_CELLS) }
}
