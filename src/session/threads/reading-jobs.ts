// The parts of opening and editing a case that may take long.
import { baseMesh, withSettings } from '../../case/mesh'
import type { MeshSpec } from '../../case/mesh-schema'
import type { LoadedMesh } from '../../mesh/repair'
import { statOf } from '../../storage/files'
import { readMeshFile } from '../../storage/mesh-file'
import { readReference } from '../../storage/reference-file'
import { stampOf, type Stamps } from '../stamps'

export const READING_JOBS = {
  readMesh(path: string, zone: number): { source: LoadedMesh; stamps: Stamps } {
    const stamps: Stamps = {}
    return { source: readMeshFile(path, zone, (file) => (stamps[file] = stampOf(statOf(file)))), stamps }
  },
  /** Of a case that names no mesh file. */
  makeMesh: (spec: MeshSpec): LoadedMesh => baseMesh(spec, readMeshFile),
  withSettings,
  readReference,
}

export type ReadingJobs = typeof READING_JOBS
