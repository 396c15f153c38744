import { toNarrowText } from '../base/encoding'
import { InputError } from '../base/errors'
import type { MeshDraft } from '../mesh/draft'
import { notesOnLines } from '../mesh/lines'
import { repairedMesh, type LoadedMesh } from '../mesh/repair'
import { looksLikeAbaqus, readAbaqus } from './abaqus'
import { looksLikeAirfoil } from './airfoil'
import { looksLikeFluent, readFluent } from './fluent'
import { looksLikeFreeFem, readFreeFem } from './freefem'
import { looksLikeGmsh, readGmsh } from './gmsh'
import { looksLikeMedit, readMedit } from './medit'
import { looksLikeStoredMesh, readStoredMesh } from './stored-mesh'
import { looksLikeSu2, readSu2 } from './su2'
import { readTriangle, TRIANGLE_EXTENSIONS } from './triangle'
import { looksLikeLegacyVtk, readLegacyVtk } from './vtk/legacy'
import { looksLikeVtu, readVtu } from './vtk/xml'

/** Those with a signature at the very start come first, since the others look for theirs on any line. */
const READERS: [recognises: (head: string) => boolean, read: (bytes: Uint8Array) => MeshDraft][] = [
  [looksLikeLegacyVtk, readLegacyVtk],
  [looksLikeVtu, readVtu],
  [looksLikeFluent, readFluent],
  [looksLikeGmsh, readGmsh],
  [looksLikeSu2, readSu2],
  [looksLikeMedit, readMedit],
  [looksLikeAbaqus, readAbaqus],
]

/** Formats that people do bring, and what to do about each. */
const NOT_MESHES: [recognises: (head: string) => boolean, advice: string][] = [
  [(head) => head.startsWith('\x1f') || head.startsWith('PK'), 'the file is compressed; unpack it first.'],
  [
    (head) => head.startsWith('HDF', 1),
    'this is an HDF5 file, such as CGNS or Fluent’s .h5; export the mesh as Fluent .msh, Gmsh or SU2.',
  ],
  [
    (head) => head.startsWith('version https://git-lfs'),
    'this is only a Git LFS pointer; fetch the mesh with "git lfs pull".',
  ],
  [
    (head) => /^\s*(Point|SetFactory)\s*\(/m.test(head),
    'this is a Gmsh geometry and not a mesh; mesh it with "gmsh -2".',
  ],
  [
    looksLikeAirfoil,
    'this is an airfoil’s outline and not a mesh; open it in the app, or name it as an "airfoil" in a case’s geometry.',
  ],
]

/** Enough to get past a long opening comment. */
const HEAD_BYTES = 65536

/** For formats that come as a set of files. */
export interface Siblings {
  /** Of the file that was named, in lower case. */
  extension: string
  read(extension: string): Uint8Array | undefined
}

export function headOf(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(toNarrowText(bytes.subarray(0, HEAD_BYTES)))
}

/** Reads a mesh in whichever format its content shows. File extensions say too little: `.msh` has three meanings. */
export function readMesh(file: Uint8Array, siblings?: Siblings): LoadedMesh {
  const bytes = toNarrowText(file)
  if (bytes.length === 0) throw new InputError('the file is empty; export the mesh again.')
  const head = headOf(bytes)
  if (looksLikeStoredMesh(head)) {
    const mesh = readStoredMesh(bytes)
    return { mesh, format: 'staggerflow', warnings: notesOnLines(mesh) }
  }
  const reader = READERS.find(([recognises]) => recognises(head))
  if (reader) return repairedMesh(reader[1](bytes))

  // These two are bare numbers. Triangle's files find one another by name, so their extensions do count.
  if (siblings && TRIANGLE_EXTENSIONS.includes(siblings.extension)) {
    const open = (extension: string): Uint8Array | undefined => {
      const sibling = extension === siblings.extension ? file : siblings.read(extension)
      return sibling && toNarrowText(sibling)
    }
    return repairedMesh(readTriangle(open))
  }
  if (looksLikeFreeFem(head)) return repairedMesh(readFreeFem(bytes))
  throw new InputError(
    NOT_MESHES.find(([recognises]) => recognises(head))?.[1] ??
      'this is not a mesh format that Staggerflow reads; save it as Gmsh, SU2, Fluent, Triangle, Medit, FreeFem, VTK or Abaqus.',
  )
}
