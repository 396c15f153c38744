import { InputError, type KeyPath } from '../base/errors'
import { countOf, formatNumber, quote } from '../base/wording'
import { boundingBox, cellCount, type Mesh } from '../mesh/mesh'
import { meshRegion } from '../mesh/mesher'
import { discOutline, nacaSection, type Outline, type Point, polygonOutline } from '../mesh/mesher/shapes'
import { mendedOutline } from '../mesh/mesher/trailing-edge'
import { DEFAULT_GRADING, type GeometrySpec, type ShapeSpec } from './mesh-schema'
import { faultAt } from './parse'

const PATH = ['mesh', 'geometry']
/** Unless a hole has a size of its own, it gets this many edges across. */
const [EDGES_ACROSS_AIRFOIL, EDGES_ACROSS_HOLE] = [80, 20]

/** With `cells`, all sizes are scaled together until there are about that many triangles. `notes` is told of repairs. */
export function meshGeometry(geometry: GeometrySpec, cells?: number, notes = new Set<string>()): Mesh {
  let [mesh, factor] = [meshScaled(geometry, 1, notes), 1]
  for (let attempt = 0; cells !== undefined && attempt < 3 && Math.abs(cellCount(mesh) / cells - 1) > 0.05; attempt++) {
    mesh = meshScaled(geometry, (factor *= Math.sqrt(cellCount(mesh) / cells)), notes)
  }
  return mesh
}

function meshScaled(
  { domain, holes = [], size, grading = DEFAULT_GRADING }: GeometrySpec,
  factor: number,
  notes: Set<string>,
): Mesh {
  const sizeOf = (shape: ShapeSpec, usual: number): number => factor * Math.min(size, shape.size ?? usual)
  const outlines = holes.map((hole, i) => {
    const isAirfoil = hole.naca !== undefined || hole.airfoil !== undefined
    const usual = widthOf(hole) / (isAirfoil ? EDGES_ACROSS_AIRFOIL : EDGES_ACROSS_HOLE)
    const name = `${isAirfoil ? 'airfoil' : 'body'}${i === 0 ? '' : `-${i + 1}`}`
    return outlineOf(hole, [...PATH, 'holes', i], sizeOf(hole, usual), () => name, notes)
  })
  const sideName = (side: number): string =>
    domain.disc ? 'farfield' : domain.rectangle ? ['bottom', 'right', 'top', 'left'][side] : `side-${side + 1}`
  const outer = outlineOf(domain, [...PATH, 'domain'], sizeOf(domain, size), sideName, notes)
  try {
    return meshRegion({ domain: outer, holes: outlines, size: factor * size, grading: Math.min(1, factor * grading) })
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, PATH) : error
  }
}

function widthOf({ radius, rectangle, polygon, chord = 1 }: ShapeSpec): number {
  const corners = rectangle ?? polygon
  if (!corners) return radius === undefined ? chord : 2 * radius
  const { min, max } = boundingBox({ dimension: 2, points: corners.flat() })
  return Math.max(max[0] - min[0], max[1] - min[1])
}

function cornersOf({ rectangle, polygon = [] }: ShapeSpec): Point[] {
  if (rectangle)
    return [rectangle[0], [rectangle[1][0], rectangle[0][1]], rectangle[1], [rectangle[0][0], rectangle[1][1]]]
  // People often close a polygon by repeating its first corner.
  return String(polygon[0]) === String(polygon.at(-1)) ? polygon.slice(0, -1) : polygon
}

function outlineOf(
  shape: ShapeSpec,
  path: KeyPath,
  size: number,
  usualName: (side: number) => string,
  notes: Set<string>,
): Outline {
  const { disc, radius = 1, naca, airfoil, at = [0, 0], chord = 1, angle = 0 } = shape
  const name = shape.name ?? usualName(0)
  if (disc) return discOutline(disc, radius, name, size)
  if (typeof airfoil === 'string')
    throw faultAt([...path, 'airfoil'], 'names a file that has not been read; open the case again.')
  const section = naca === undefined ? airfoil : nacaSection(naca)
  if (section) {
    const { outline, shift } = mendedOutline(section, { at, chord, angle }, name, size)
    const moved = `They were moved apart by up to ${formatNumber(100 * shift, 2)} % of the chord.`
    if (shift > 0) notes.add(`The surfaces of ${quote(name)} touch or cross at the trailing edge. ${moved}`)
    return outline
  }

  const corners = cornersOf(shape)
  const names = shape.names ?? corners.map((_, side) => shape.name ?? usualName(side))
  if (names.length !== corners.length) {
    throw faultAt(
      [...path, 'names'],
      `has ${countOf(names.length, 'name')} for ${countOf(corners.length, 'side')}; give one for each.`,
    )
  }
  return polygonOutline(corners, names, size)
}
