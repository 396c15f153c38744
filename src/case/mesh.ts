import { MOST_CELLS } from '../base/limits'
import { formatCount } from '../base/wording'
import { cutAlong } from '../mesh/cut'
import { intervalMesh, rectangleMesh } from '../mesh/generators'
import { notesOnLines } from '../mesh/lines'
import { type Boundary, cellCount, type Mesh } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import { refined, renamed, scaled, split } from '../mesh/transforms'
import { boundaryNamed, groupNamed } from './boundaries'
import { meshGeometry } from './geometry'
import type { MeshSpec } from './mesh-schema'
import { faultAt } from './parse'

/** The mesh as it is read or made, before the case's settings. */
export function baseMesh(
  { file = '', interval, rectangle, geometry, cells }: MeshSpec,
  read: (file: string) => LoadedMesh,
): LoadedMesh {
  if (geometry) return { mesh: meshGeometry(geometry, cells), format: 'geometry', warnings: [] }
  if (interval && cells) return { mesh: intervalMesh(interval, cells), format: 'interval', warnings: [] }
  return rectangle && cells ? { mesh: rectangleMesh(rectangle, cells), format: 'rectangle', warnings: [] } : read(file)
}

/** Splits, renames, refines and scales, in that order. */
export function withSettings(
  base: LoadedMesh,
  { split: wholes = [], names = {}, refine = 0, scale = 1 }: MeshSpec,
): LoadedMesh {
  let { mesh } = base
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
  for (let level = 0; level < refine; level++) mesh = refined(mesh)
  if (scale !== 1) mesh = scaled(mesh, scale)
  return mesh === base.mesh ? base : withMesh(base, mesh)
}

/** Cuts the mesh along these of its lines. It follows the settings, because conditions go by the new names. */
export function withThinWalls(source: LoadedMesh, lines: Boundary[]): LoadedMesh {
  if (lines.length === 0) return source
  const names = lines.map(({ name }) => name)
  return { ...withMesh(source, cutAlong(source.mesh, names)), cutLines: lines }
}

/** The notes on repairs stay true, but those on lines must follow the mesh. */
function withMesh({ mesh: old, format, warnings }: LoadedMesh, mesh: Mesh): LoadedMesh {
  const outdated = new Set(notesOnLines(old))
  return { mesh, format, warnings: [...warnings.filter((warning) => !outdated.has(warning)), ...notesOnLines(mesh)] }
}
