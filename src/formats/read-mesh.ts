import { toNarrowText } from '../base/encoding'
import { attempt, InputError } from '../base/errors'
import type { MeshDraft } from '../mesh/draft'
import { notesOnLines } from '../mesh/lines'
import { repairedMesh, type LoadedMesh } from '../mesh/repair'
import { looksLikeAbaqus, readAbaqus } from './abaqus'
import { readAirfoil } from './airfoil'
import { looksLikeHdf5, readCgns } from './cgns'
import { looksLikeDrawing } from './dxf/records'
import { looksLikeFluent, readFluent } from './fluent'
import { type MeshFolder, NO_FOLDER } from './folder'
import { adviceOn } from './foreign'
import { looksLikeFreeFem, readFreeFem } from './freefem'
import { looksLikeGmsh, readGmsh } from './gmsh'
import { looksLikeMedit, readMedit } from './medit'
import { readPlot3d, startsLikeTextPlot3d } from './plot3d'
import { looksLikeStoredMesh, readStoredMesh } from './stored-mesh'
import { looksLikeSu2, readSu2 } from './su2'
import { isOfTriangle, readTriangle } from './triangle'
import { looksLikeUnv, readUnv } from './unv'
import { looksLikeVtk, readVtk } from './vtk'

type Reader = (bytes: Uint8Array, folder: MeshFolder, zone: number) => MeshDraft

/** Those with a signature at the very start come first, since the others look for theirs on any line. */
const READERS: [recognises: (head: string) => boolean, read: Reader][] = [
  [looksLikeHdf5, readCgns],
  [looksLikeVtk, (bytes, folder) => readVtk(bytes, folder).draft],
  [looksLikeFluent, readFluent],
  [looksLikeUnv, readUnv],
  [looksLikeGmsh, readGmsh],
  [looksLikeSu2, (bytes, _, zone) => readSu2(bytes, zone)],
  [looksLikeMedit, readMedit],
  [looksLikeAbaqus, readAbaqus],
]

/** Enough to get past a long opening comment. */
const HEAD_BYTES = 65536

export function headOf(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(toNarrowText(bytes.subarray(0, HEAD_BYTES)))
}

/** Whether it is a mesh of some format, read or not. It is for names that an airfoil's file may have too. */
export function looksLikeMesh(file: Uint8Array): boolean {
  const [bytes, head] = [toNarrowText(file), headOf(file)]
  if (READERS.some(([recognises]) => recognises(head))) return true
  const grid = attempt(() => readPlot3d(bytes, startsLikeTextPlot3d(head)))
  return Boolean(grid.value ?? grid.fault) || (adviceOn(bytes, head) !== undefined && !isAirfoil(bytes))
}

function isAirfoil(bytes: Uint8Array): boolean {
  return bytes.length < 2 ** 22 && !attempt(() => readAirfoil(bytes)).fault
}

/**
 * Reads a mesh in whichever format its content shows. File extensions say too little: `.msh` has three meanings.
 * Of a file that holds several meshes, `zone` chooses one; `zoneCount` tells the caller that there was a choice.
 */
export function readMesh(file: Uint8Array, folder = NO_FOLDER, zone = 1): LoadedMesh {
  const bytes = toNarrowText(file)
  if (bytes.length === 0) throw new InputError('the file is empty; export the mesh again.')
  const head = headOf(bytes)
  if (looksLikeStoredMesh(head)) {
    const mesh = readStoredMesh(bytes)
    return { mesh, format: 'staggerflow', warnings: notesOnLines(mesh) }
  }
  if (looksLikeDrawing(head)) {
    throw new InputError(
      'this is a CAD geometry and not a mesh; open it in the app, or name it as the "drawing" of a geometry’s domain.',
    )
  }
  const reader = READERS.find(([recognises]) => recognises(head))
  if (reader) return repairedMesh(reader[1](bytes, folder, zone))

  // The rest are bare numbers. Triangle's files find one another by name, so their extensions do count.
  if (isOfTriangle(folder.name)) return repairedMesh(readTriangle(bytes, folder))
  function readGrid(): LoadedMesh | undefined {
    const draft = readPlot3d(bytes, startsLikeTextPlot3d(head))
    return draft && repairedMesh(draft)
  }
  if (looksLikeFreeFem(head)) {
    // A grid of whole numbers, three to a line, starts the same way.
    const { value, fault } = attempt(() => readFreeFem(bytes))
    if (!fault) return repairedMesh(value)
    const grid = attempt(readGrid).value
    if (!grid) throw new InputError(fault.message)
    return grid
  }
  const grid = readGrid()
  if (!grid) throw new InputError(`${adviceOn(bytes, head) ?? guessAt(bytes, head, folder.name)}.`)
  return grid
}

function guessAt(bytes: Uint8Array, head: string, name: string): string {
  if (isAirfoil(bytes))
    return 'this is an airfoil’s outline and not a mesh; open it in the app, or name it as an "airfoil" in a case’s geometry'
  if (startsLikeTextPlot3d(head) || /\.(xyz?|x|p[23]d\w*|grd|g|q)$/i.test(name))
    return 'this looks like Plot3D, but its length does not fit the sizes in its header; it was cut short, or it is a solution and not a grid'
  return 'this is not a mesh format that Staggerflow reads; save it as Gmsh, SU2, Fluent, OpenFOAM, CGNS, Plot3D, UNV, Triangle, Medit, FreeFem, VTK or Abaqus'
}
