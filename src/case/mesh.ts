import { MOST_CELLS } from '../base/limits'
import { countOf, formatCount, formatNumber } from '../base/wording'
import { isOnAxis, snappedToAxis } from '../mesh/axis'
import { refinedOntoCurves } from '../mesh/bending'
import { cutAlong } from '../mesh/cut'
import { intervalMesh, rectangleMesh } from '../mesh/generators'
import { notesOnLines } from '../mesh/lines'
import { type Boundary, cellCount, type Mesh } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import { renamed, scaled, split } from '../mesh/transforms'
import { curvaturesAlong } from '../solver/curved-walls'
import { boundaryNamed, groupNamed, THE_REST, wallLines } from './boundaries'
import { conditionOf } from './conditions'
import { revolutionOf } from './coordinates'
import { asksForScale, meshGeometry } from './geometry'
import type { MeshSpec } from './mesh-schema'
import { faultAt } from './parse'
import type { BoundarySpec, Case } from './schema'

/** The mesh as it is read or made, before the case's settings. */
export function baseMesh(
  { file = '', zone, interval, rectangle, geometry, cells }: MeshSpec,
  read: (file: string, zone?: number) => LoadedMesh,
): LoadedMesh {
  const notes = new Set<string>()
  if (geometry) return { mesh: meshGeometry(geometry, cells, notes), format: 'geometry', warnings: [...notes] }
  if (interval && cells) return { mesh: intervalMesh(interval, cells), format: 'interval', warnings: [] }
  if (rectangle && cells) return { mesh: rectangleMesh(rectangle, cells), format: 'rectangle', warnings: [] }
  const loaded = read(file, zone)
  const fault = faultInZone(loaded, zone)
  if (fault) throw faultAt(['mesh', 'zone'], fault)
  return loaded
}

/** What is wrong with the choice of a zone, or with there being none. It follows the name of the key or the option. */
export function faultInZone({ zoneCount = 1 }: LoadedMesh, zone: number | undefined): string | undefined {
  if (zone === undefined && zoneCount > 1)
    return `is needed, because the mesh has several zones; choose one from 1 to ${zoneCount}.`
  if (zone === undefined || zone <= zoneCount) return undefined
  return `is ${zone}, but the mesh has only ${countOf(zoneCount, 'zone')}; choose one that it has.`
}

/** What a case's mesh depends on. */
export type MeshKeys = Pick<Case, 'mesh' | 'boundaries' | 'coordinates'>

/** Mends the axis, splits, renames, refines and scales, in that order. The conditions tell which walls are curved. */
export function withSettings(base: LoadedMesh, spec: MeshKeys): LoadedMesh {
  const { split: wholes = [], names = {}, refine = 0, scale = 1 } = spec.mesh
  const snapped = revolutionOf(spec) ? snappedToAxis(base.mesh) : { mesh: base.mesh, misses: [] }
  let { mesh } = snapped
  wholes.forEach((name, i) => (mesh = split(mesh, boundaryNamed(mesh, name, ['mesh', 'split', i]), base.nodeSets)))
  const newNames = Object.entries(names).map(
    ([old, name]) => [groupNamed(mesh, old, ['mesh', 'names', old]).name, name] as const,
  )
  if (newNames.length > 0) mesh = renamed(mesh, new Map(newNames))

  const count = cellCount(mesh) * 2 ** (mesh.dimension * refine)
  if (count > MOST_CELLS) {
    throw faultAt(
      refine > 0 ? ['mesh', 'refine'] : ['mesh'],
      `gives ${formatCount(count)} cells; the maximum is ${formatCount(MOST_CELLS)}.`,
    )
  }
  const fine = refine > 0 ? refinedOntoCurves(mesh, refine, curvesOf(mesh, spec)) : { mesh, flattened: 0 }
  mesh = scale === 1 ? fine.mesh : scaled(fine.mesh, scale)
  if (mesh === base.mesh) return base
  const warnings = [
    ...base.warnings.filter((note) => !asksForScale(note, scale)),
    ...(snapped.misses.length > 0 ? [snappingNote(snapped.misses)] : []),
    ...(fine.flattened > 0 ? [flatteningNote(fine.flattened)] : []),
  ]
  return withMesh({ ...base, warnings }, mesh)
}

function snappingNote(misses: number[]): string {
  const most = formatNumber(
    misses.reduce((a, b) => Math.max(a, b)),
    2,
  )
  return `Moved ${countOf(misses.length, 'vertex', 'vertices')} onto the axis, by at most ${most}.`
}

export function flatteningNote(edges: number): string {
  return (
    `The cells on ${countOf(edges, 'edge')} of a curved wall are too thin to bend, so refining leaves the wall a polygon ` +
    'there, which can make the answer worse; make a finer mesh in your mesher instead.'
  )
}

function isCurvedWall(spec?: BoundarySpec): boolean {
  return spec?.type === 'wall' && spec.curved !== false
}

/** All that `withSettings` takes from the conditions. */
export function bendingOf({ mesh, boundaries = {} }: MeshKeys): unknown {
  const entries = Object.entries(boundaries)
  return mesh.refine ? entries.map(([key, spec]) => [key, isCurvedWall(spec), 'with' in spec && spec.with]) : undefined
}

/** The curvature of each side of a curved wall, as the scheme would take it on this mesh. */
function curvesOf(whole: Mesh, spec: MeshKeys): Map<number, number> {
  const conditions = spec.boundaries
  if (whole.dimension === 1) return new Map()
  const thinWalls = wallLines(conditions, whole).map(({ name }) => name)
  const mesh = thinWalls.length > 0 ? cutAlong(whole, thinWalls) : whole
  const groups = mesh.boundaries.map(({ name, sides }) => ({ sides, ...conditionOf(conditions, mesh, name) }))
  const sidesOf = (chosen: typeof groups): Set<number> => new Set(chosen.flatMap(({ sides }) => [...sides]))
  // Where groups overlap, one with an entry of its own has its way.
  const straight = sidesOf(groups.filter(({ key, spec }) => key !== THE_REST && spec && !isCurvedWall(spec)))
  const curved = [...sidesOf(groups.filter(({ spec }) => isCurvedWall(spec)))].filter(
    (side) => !straight.has(side) && !(revolutionOf(spec) && isOnAxis(mesh, side)),
  )
  // Cutting may have added cells.
  return new Map([...curvaturesAlong(mesh, curved)].filter(([side]) => side < whole.cells.length))
}

/** Cuts the mesh along these of its lines. It follows the settings, because conditions go by the new names. */
export function withThinWalls(source: LoadedMesh, lines: Boundary[]): LoadedMesh {
  if (lines.length === 0) return source
  const names = lines.map(({ name }) => name)
  return { ...withMesh(source, cutAlong(source.mesh, names)), cutLines: lines }
}

/** The notes on repairs stay true, but those on lines must follow the mesh. */
function withMesh({ mesh: old, format, warnings, zoneCount }: LoadedMesh, mesh: Mesh): LoadedMesh {
  const outdated = new Set(notesOnLines(old))
  return {
    mesh,
    format,
    zoneCount,
    warnings: [...warnings.filter((warning) => !outdated.has(warning)), ...notesOnLines(mesh)],
  }
}
