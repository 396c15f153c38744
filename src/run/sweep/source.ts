// Where the cases of a sweep's points come from.
import { basename } from 'node:path'
import { dataFilesOf } from '../../case/data-files'
import { type Override, withOverride } from '../../case/overrides'
import { faultAt, validateCase } from '../../case/parse'
import type { Case } from '../../case/schema'
import type { LoadedMesh } from '../../mesh/repair'
import { CaseFile } from '../../storage/case-file'
import type { Starts } from '../../storage/run-folder'
import type { CaseInputs } from '../convergence'

/** A point's case, and the ways to what it names. */
export interface PointSource {
  spec: Case
  meshFile(): LoadedMesh | undefined
  starts(): Starts
  /** Says where a fault at a key comes from. */
  tracing<T>(work: () => T): T
}

export interface SweepSource {
  name: string
  caseWith(overrides: Override[]): PointSource
}

/** A case file or an example. `overrides` hold at every point. */
export function sourceOfFile(reference: string, overrides: Override[] = []): SweepSource {
  return {
    name: basename(reference),
    caseWith(varied) {
      const file = CaseFile.find(reference, [...overrides, ...varied])
      const spec = file.parse()
      return {
        spec,
        meshFile: () => file.loadMeshFile(spec),
        starts: () => file.loadStarts(spec),
        tracing: (work) => file.tracing(work),
      }
    },
  }
}

/** A case that has been read, with what its files hold. It can name no other files. */
export function sourceOfCase(name: string, base: Case, { file, starts }: CaseInputs): SweepSource {
  return {
    name,
    caseWith(varied) {
      const spec = validateCase(varied.reduce<unknown>(withOverride, base))
      const differs = <T extends object>(one: T, other: T | undefined, keys: (keyof T)[]): boolean =>
        keys.some((key) => one[key] !== other?.[key])
      const [otherFile] = [
        ...(differs(spec.mesh, base.mesh, ['file', 'zone']) ? [['mesh']] : []),
        ...spec.initial.flatMap((entry, i) =>
          differs(entry, base.initial[i], ['run', 'frame']) ? [['initial', i]] : [],
        ),
        ...dataFilesOf(spec).map(({ key }) => key),
      ]
      if (otherFile) throw faultAt(otherFile, 'would need another file to be read; vary it with "staggerflow sweep".')
      return { spec, meshFile: () => file, starts: () => starts, tracing: (work) => work() }
    },
  }
}
