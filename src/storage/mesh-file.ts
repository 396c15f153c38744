import { basename, dirname, join, resolve } from 'node:path'
import { blaming, InputError } from '../base/errors'
import { shortListOf } from '../base/wording'
import { readAirfoil } from '../formats/airfoil'
import { readPolyMesh } from '../formats/openfoam'
import { looksLikeFoamFile } from '../formats/openfoam/file'
import { headOf, looksLikeMesh, readMesh } from '../formats/read-mesh'
import { formatOfName, MESH_WRITERS } from '../formats/write-mesh'
import type { Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import { type LoadedMesh, repairedMesh } from '../mesh/repair'
import { canonical, namesIn, statOf, writeWhole } from './files'
import { DiskFolder, readUnpacked, withoutGz } from './mesh-folder'

/**
 * `willRead` is told of each file before it is read, for a mesh may be in several. Of a file with several zones, this
 * gives the first unless `zone` chooses another; `faultInZone` makes sure that the user has chosen.
 */
export function readMeshFile(path: string, zone?: number, willRead?: (path: string) => void): LoadedMesh {
  if (statOf(path)?.isDirectory()) return blaming(path, () => readFoamCase(path, willRead))
  willRead?.(path)
  const bytes = readUnpacked(path)
  return blaming(path, () => {
    const isFoam = /\.(open)?foam$/i.test(path) || looksLikeFoamFile(headOf(bytes))
    if (!isFoam) return readMesh(bytes, DiskFolder.beside(path, bytes.length, willRead), zone)
    if (/^blockMeshDict/.test(basename(path)))
      throw new InputError(
        'this describes an OpenFOAM mesh, and is not one; run blockMesh, and open the case’s folder.',
      )
    const folder = dirname(resolve(path))
    return readFoamCase(basename(folder) === 'system' ? dirname(folder) : folder, willRead)
  })
}

/** In a case's folder, in its `constant` or a time's, or the folder itself. */
export function findPolyMesh(folder: string): string | undefined {
  const holdsMesh = (path: string): boolean =>
    ['points', 'faces', 'owner'].some((name) => [name, `${name}.gz`].some((file) => statOf(join(path, file))?.isFile()))
  return [join(folder, 'constant', 'polyMesh'), join(folder, 'polyMesh'), folder].find(holdsMesh)
}

function readFoamCase(folder: string, willRead?: (path: string) => void): LoadedMesh {
  const found = findPolyMesh(resolve(folder))
  if (found === undefined) {
    throw new InputError(
      'this is a folder, with no OpenFOAM mesh in constant/polyMesh; name a mesh file, or run blockMesh (or reconstructParMesh) there.',
    )
  }
  const draft = readPolyMesh(new DiskFolder('polyMesh', found, [canonical(folder)], 0, willRead))
  // Programs that change a mesh write the new one under a time, unless they are told to overwrite it.
  const top = dirname(dirname(found))
  const times = basename(dirname(found)) === 'constant' ? namesIn(top).filter((name) => /^\d/.test(name)) : []
  const later = times.map((time) => `${time}/polyMesh`).filter((name) => findPolyMesh(join(top, name)))
  if (later.length > 0)
    draft.notes.push(`This is the mesh in "constant". To use a later one, open ${shortListOf(later)}.`)
  return repairedMesh(draft)
}

export function writeMeshFile(path: string, mesh: Mesh): void {
  const format = formatOfName(path)
  if (!format) throw new InputError(`${path}: the name must end in .msh, for Gmsh, or in .su2.`)
  if (mesh.dimension === 1) throw new InputError('Only a 2D mesh can be saved.')
  writeWhole(path, MESH_WRITERS[format](mesh))
}

/** These names are used for meshes too. */
export function isAirfoilFile(path: string): boolean {
  return (
    /\.(dat|txt|csv)$/i.test(withoutGz(path)) && statOf(path)?.isFile() === true && !looksLikeMesh(readUnpacked(path))
  )
}

export function readAirfoilFile(path: string): Point[] {
  const bytes = readUnpacked(path)
  return blaming(path, () => readAirfoil(bytes))
}
