import { blaming } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import type { DataFiles, DataKind } from '../case/data-files'
import { readTable } from '../formats/table'
import { readBytes } from './files'
import { SHAPE_READERS } from './shape-file'

const READERS: { [Kind in DataKind]: (path: string) => DataFiles[Kind] } = {
  ...SHAPE_READERS,
  table(path) {
    const bytes = readBytes(path, MOST_CASE_BYTES)
    return Object.fromEntries(blaming(path, () => readTable(bytes)).columns.map(({ name, values }) => [name, values]))
  },
}

export function readDataFile<Kind extends DataKind>(path: string, kind: Kind): DataFiles[Kind] {
  return READERS[kind](path)
}
