import { parse } from 'node:path'
import { blaming } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import type { Reference } from '../case/view'
import { readTable } from '../formats/table'
import { readBytes } from './files'

export function readReference(path: string): Reference {
  const bytes = readBytes(path, MOST_CASE_BYTES)
  return { name: parse(path).name, columns: blaming(path, () => readTable(bytes)) }
}
