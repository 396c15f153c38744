// A wall's contour, as a table of points in their order along it.
import { InputError } from '../base/errors'
import { listOf, quote, shortListOf } from '../base/wording'
import type { Point } from '../mesh/mesher/shapes'
import { readTable } from './table'
import type { Column } from './table/cells'

/** The first that a table has is taken. A body of revolution is often given by z and r. */
const HEADINGS = [
  [/^(x|axial)(?![a-z])/i, /^(y|r|radius|radial)(?![a-z])/i],
  [/^z(?![a-z])/i, /^(r|radius|radial)(?![a-z])/i],
]

export function readContour(bytes: Uint8Array): Point[] {
  const { columns, series = [] } = readTable(bytes)
  if (series.length > 1) throw new InputError('the file has several curves; give each a file and a side of its own.')
  const [x, y] = coordinatesIn(columns)
  const [xUnit, yUnit] = [x, y].map(({ name }) => /[[(_ ]\s*(mm|cm|m|in|ft)\s*[\])]?$/i.exec(name)?.[1].toLowerCase())
  if (xUnit && yUnit && xUnit !== yUnit)
    throw new InputError(`${listOf([x.name, y.name])} are in different units; give both in the same.`)
  return x.values.map((along, row): Point => {
    const across = y.values[row]
    if (along !== null && across !== null) return [along, across]
    throw new InputError(`point ${row + 1} has no ${along === null ? 'x' : 'y'}; fill it in, or remove its row.`)
  })
}

function coordinatesIn(columns: Column[]): Column[] {
  const named = HEADINGS.map((pair) => pair.map((heading) => columns.filter(({ name }) => heading.test(name)))).find(
    (found) => found.every(({ length }) => length === 1),
  )
  if (named) return named.flat()
  // A third column may be a z of zero.
  const isFlat = columns.length === 3 && columns[2].values.every((value) => value === 0)
  if (columns.length > 2 && !isFlat) {
    throw new InputError(
      `it is not clear which of ${shortListOf(columns.map(({ name }) => name))} are the coordinates; head them "x" and "y", or keep only those two.`,
    )
  }
  if (/^(d|dia|diam|diameter|a|area)(?![a-z])/i.test(columns[1].name))
    throw new InputError(
      `${quote(columns[1].name)} is not a coordinate; give the wall’s y or radius, headed "y" or "r".`,
    )
  return columns.slice(0, 2)
}
