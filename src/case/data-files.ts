// The small files that a case may name. Their contents go into the case as it is read, so a run needs none of them.
import type { KeyPath } from '../base/errors'
import { filesInGeometry, SHAPE_FILE_KINDS, type ShapeFiles } from './geometry-files'
import { withValue } from './overrides'
import { valueAt } from './parse'
import type { Case, TableValue } from './schema'
import { isObject } from './schema-parts'

export interface DataFiles extends ShapeFiles {
  /** Of a boundary's values: its columns by their names. */
  table: Record<string, (number | null)[]>
}
export type DataKind = keyof DataFiles
export const DATA_KINDS = [...SHAPE_FILE_KINDS, 'table'] as const

/** Each value of a boundary that follows a table. */
export function tablesOf({ boundaries = {} }: Case): { key: KeyPath; value: TableValue }[] {
  const tablesIn = (value: unknown, key: KeyPath): ReturnType<typeof tablesOf> => {
    if (Array.isArray(value)) return value.flatMap((entry, i) => tablesIn(entry, [...key, i]))
    return isObject(value) && 'table' in value && key.at(-1) !== 'gas' ? [{ key, value: value as TableValue }] : []
  }
  return Object.entries(boundaries).flatMap(([name, condition]) =>
    Object.entries(condition).flatMap(([key, value]) => tablesIn(value, ['boundaries', name, key])),
  )
}

export function dataFilesOf(spec: Case): { file: string; key: KeyPath; kind: DataKind }[] {
  const { geometry } = spec.mesh
  return [
    ...(geometry ? filesInGeometry(geometry) : []).map(({ key, kind }) => ({
      key: ['mesh', 'geometry', ...key],
      kind,
    })),
    ...tablesOf(spec).flatMap(({ key, value }) =>
      typeof value.table === 'string' ? { key: [...key, 'table'], kind: 'table' as const } : [],
    ),
  ].map((each) => ({ ...each, file: String(valueAt(spec, each.key)) }))
}

/** The case with the contents of each file in place of the file's name. */
export function withDataFiles(spec: Case, read: (file: string, key: KeyPath, kind: DataKind) => unknown): Case {
  return dataFilesOf(spec).reduce(
    (filled, { file, key, kind }) => withValue(filled, key, read(file, key, kind)) as Case,
    spec,
  )
}
