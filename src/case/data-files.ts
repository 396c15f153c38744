// The small files that a case may name. Their contents go into the case as it is read, so a run needs none of them.
import type { KeyPath } from '../base/errors'
import { filesInGeometry, SHAPE_FILE_KINDS, type ShapeFiles } from './geometry-files'
import { withValue } from './overrides'
import { valueAt } from './parse'
import type { Case } from './schema'
import { isObject } from './schema-parts'

export interface DataFiles extends ShapeFiles {
  /** Of a boundary's values: its columns by their names. */
  table: Record<string, (number | null)[]>
}
export type DataKind = keyof DataFiles
export const DATA_KINDS = [...SHAPE_FILE_KINDS, 'table'] as const

function tablesIn(value: unknown, key: KeyPath): KeyPath[] {
  if (isObject(value) && 'column' in value) return typeof value.table === 'string' ? [[...key, 'table']] : []
  if (Array.isArray(value)) return value.flatMap((entry, i) => tablesIn(entry, [...key, i]))
  return isObject(value) ? Object.entries(value).flatMap(([name, entry]) => tablesIn(entry, [...key, name])) : []
}

export function dataFilesOf(spec: Case): { file: string; key: KeyPath; kind: DataKind }[] {
  const { geometry } = spec.mesh
  return [
    ...(geometry ? filesInGeometry(geometry) : []).map(({ key, kind }) => ({
      key: ['mesh', 'geometry', ...key],
      kind,
    })),
    ...Object.entries(spec.boundaries ?? {})
      .flatMap(([name, condition]) => tablesIn(condition, ['boundaries', name]))
      .map((key) => ({ key, kind: 'table' as const })),
  ].map((each) => ({ ...each, file: String(valueAt(spec, each.key)) }))
}

/** The case with the contents of each file in place of the file's name. */
export function withDataFiles(spec: Case, read: (file: string, key: KeyPath, kind: DataKind) => unknown): Case {
  return dataFilesOf(spec).reduce(
    (filled, { file, key, kind }) => withValue(filled, key, read(file, key, kind)) as Case,
    spec,
  )
}
