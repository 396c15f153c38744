import { InputError, type KeyPath } from '../base/errors'
import { countOf, formatNumber, quote } from '../base/wording'
import { cellCount, type Mesh } from '../mesh/mesh'
import { meshRegion } from '../mesh/mesher'
import { discOutline, nacaSection, type Outline } from '../mesh/mesher/shapes'
import { mendedOutline } from '../mesh/mesher/trailing-edge'
import { domainOf, DRAWING_UNITS, holesOf, widthOf } from './drawing'
import { DEFAULT_GRADING, type DrawingSpec, type GeometrySpec, type ShapeSpec } from './mesh-schema'
import { faultAt } from './parse'
import { sideOf, sidePaths } from './sides'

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

/** That of a side of the domain, unless the case names it. */
export function usualSideName({ disc, rectangle }: ShapeSpec, side: number): string {
  return disc ? 'farfield' : rectangle ? ['bottom', 'right', 'top', 'left'][side] : `side-${side + 1}`
}

export function usualHoleName(hole: ShapeSpec, index: number): string {
  return `${isAirfoil(hole) ? 'airfoil' : 'body'}${index === 0 ? '' : `-${index + 1}`}`
}

function isAirfoil({ naca, airfoil }: ShapeSpec): boolean {
  return naca !== undefined || airfoil !== undefined
}

function meshScaled(geometry: GeometrySpec, factor: number, notes: Set<string>): Mesh {
  const { size, grading = DEFAULT_GRADING } = geometry
  const sizing = (shape: ShapeSpec, usual: number) => (own?: number) =>
    factor * Math.min(size, own ?? shape.size ?? usual)
  const [domain, ...holes] = shapesOf(geometry, notes)
  const outlines = holes.map(({ shape, path, index }) => {
    const usual = widthOf(shape, path) / (isAirfoil(shape) ? EDGES_ACROSS_AIRFOIL : EDGES_ACROSS_HOLE)
    return outlineOf(shape, path, sizing(shape, usual), () => usualHoleName(shape, index), notes)
  })
  const { shape, path } = domain
  const outer = outlineOf(shape, path, sizing(shape, size), (side) => usualSideName(shape, side), notes)
  return atKey(PATH, () =>
    meshRegion({ domain: outer, holes: outlines, size: factor * size, grading: Math.min(1, factor * grading) }),
  )
}

function atKey<T>(path: KeyPath, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, path) : error
  }
}

/** The domain and then the holes, with a drawing's outlines in its place. A hole's `index` gives its usual name. */
function shapesOf(
  { domain, holes = [] }: GeometrySpec,
  notes: Set<string>,
): { shape: ShapeSpec; path: KeyPath; index: number }[] {
  const path = [...PATH, 'domain']
  const drawing = drawingIn(domain, path, notes)
  const outer = drawing
    ? withSettingsOf(
        domain,
        atKey(path, () => domainOf(drawing)),
      )
    : domain
  const own = holes.flatMap((hole, index) => {
    const path = [...PATH, 'holes', index]
    const drawn = drawingIn(hole, path, notes)
    const shapes = drawn ? holesOf(drawn).map((shape) => withSettingsOf(hole, shape)) : [hole]
    return shapes.map((shape) => ({ shape, path, index }))
  })
  const inner = (drawing?.inner ?? []).map((shape, i) => ({ shape, path, index: holes.length + i }))
  return [{ shape: outer, path, index: 0 }, ...own, ...inner]
}

function withSettingsOf({ name, size }: ShapeSpec, drawn: ShapeSpec): ShapeSpec {
  return { ...drawn, size, ...(name !== undefined && { name, names: undefined }) }
}

function drawingIn({ drawing }: ShapeSpec, path: KeyPath, notes: Set<string>): DrawingSpec | undefined {
  if (typeof drawing === 'string')
    throw faultAt([...path, 'drawing'], 'names a file that has not been read; open the case again.')
  for (const note of drawing?.notes ?? []) notes.add(note)
  const { unit = 'm' } = drawing ?? {}
  if (unit !== 'm') notes.add(scaleNote(unit))
  return drawing
}

function scaleNote(unit: keyof typeof DRAWING_UNITS): string {
  return `The drawing is in ${unit}, so the mesh is in metres only with "scale": ${DRAWING_UNITS[unit]}.`
}

/** Whether the note asks for the scale that the case has already. */
export function asksForScale(note: string, scale: number): boolean {
  const units = Object.keys(DRAWING_UNITS) as (keyof typeof DRAWING_UNITS)[]
  return units.some((unit) => DRAWING_UNITS[unit] === scale && note === scaleNote(unit))
}

function outlineOf(
  shape: ShapeSpec,
  path: KeyPath,
  sizeOf: (own?: number) => number,
  usualName: (side: number) => string,
  notes: Set<string>,
): Outline {
  const { disc, radius = 1, naca, airfoil, at = [0, 0], chord = 1, angle = 0 } = shape
  const [name, size] = [shape.name ?? usualName(0), sizeOf()]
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

  const sides = sidePaths(shape, path, notes)
  const names = shape.names ?? sides.map((_, side) => shape.name ?? usualName(side))
  if (names.length !== sides.length) {
    throw faultAt(
      [...path, 'names'],
      `has ${countOf(names.length, 'name')} for ${countOf(sides.length, 'side')}; give one for each.`,
    )
  }
  return sides.flatMap((pieces, i) =>
    pieces.map((points) => ({ name: names[i], size: sizeOf(sideOf(shape, i).size), points: points.slice(0, -1) })),
  )
}
