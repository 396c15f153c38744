import { decodeText } from '../../base/encoding'
import type { DataTable } from './cells'
import { readDelimited } from './delimited'
import { looksLikeFluentPlot, looksLikeTecplot, readFluentPlot, readTecplot } from './plots'

/** `withUnits` adds a row of units to the headings above it. */
export function readTable(bytes: Uint8Array, withUnits = false): DataTable {
  const lines = decodeText(bytes).split(/\r\n?|\n/)
  if (looksLikeFluentPlot(lines)) return readFluentPlot(lines)
  return looksLikeTecplot(lines) ? readTecplot(lines) : { columns: readDelimited(lines, withUnits) }
}
