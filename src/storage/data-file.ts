import { blaming, InputError } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import { quote } from '../base/wording'
import type { DataFiles, DataKind } from '../case/data-files'
import { readTable } from '../formats/table'
import { readBytes } from './files'
import { SHAPE_READERS } from './shape-file'

const READERS: { [Kind in DataKind]: (path: string) => DataFiles[Kind] } = {
  ...SHAPE_READERS,
  table(path) {
    const bytes = readBytes(path, MOST_CASE_BYTES)
    return blaming(path, () => {
      const { columns, series = [] } = readTable(bytes, true)
      const twice = columns.find(({ name }, i) => columns.findIndex((other) => other.name === name) < i)
      if (twice) throw new InputError(`two columns are headed ${quote(twice.name)}; rename one.`)
      if (series.length > 1) throw new InputError('the table holds several curves; keep one.')
      return Object.fromEntries(columns.map(({ name, values }) => [name, values]))
    })
  },
}

export function readDataFile<Kind extends DataKind>(path: string, kind: Kind): DataFiles[Kind] {
  return READERS[kind](path)
}
