// An airfoil's outline as a .dat file. Selig's layout runs from the trailing edge round the nose and back; Lednicer's
// gives two counts, and then each surface from the nose. People also start at the nose, and add columns and tables.
import { decodeText } from '../base/encoding'
import { InputError } from '../base/errors'
import { quote } from '../base/wording'
import { areaOf, distance, type Point } from '../mesh/mesher/shapes'

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i
const LEAST_POINTS = 6
/** A point is at an end of the section if it is within this part of the chord. */
const NEAR = 0.05

/** Lines of numbers that follow one another, and the text above them. */
interface Rows {
  heading: { line: number; text: string }
  firstLine: number
  rows: number[][]
}

function numbersOn(line: string): number[] | undefined {
  const bare = line
    .replace(/[()"]/g, ' ')
    .replaceAll('−', '-')
    .replace(/[\s,;]+$/, '')
    .trim()
  // With blanks or semicolons between the numbers, a comma in one is a decimal comma.
  const text =
    /\d,\d/.test(bare) && /[^,\s][\s;]+[^,\s]/.test(bare) && !bare.includes('.') ? bare.replaceAll(',', '.') : bare
  const words = text.split(/\s*[\s,;]\s*/)
  return words.length >= 2 && words.every((word) => NUMBER.test(word))
    ? words.map((word) => Number(word.replace(/d/i, 'e')))
    : undefined
}

function blocksOf(text: string): Rows[] {
  const blocks: Rows[] = []
  let heading: Rows['heading'] | undefined = { line: 0, text: '' }
  text.split(/\r\n?|\n/).forEach((whole, i) => {
    const line = whole.replace(/[#!%].*/, '').trim()
    const row = numbersOn(line)
    if (row && heading) blocks.push({ heading, firstLine: i + 1, rows: [] })
    if (row) blocks[blocks.length - 1].rows.push(row)
    // Each surface may follow its number of points.
    if (row) heading = undefined
    else if (!/^[\s,;"]*$|^\d+$/.test(line))
      heading = { line: heading?.line || i + 1, text: `${heading?.text ?? ''} ${line}`.trim() }
  })
  return blocks
}

/** The points in Selig's order. */
export function readAirfoil(bytes: Uint8Array): Point[] {
  const blocks = blocksOf(decodeText(bytes))
  // A table of settings may have a line or two of numbers, and AirfoilTools adds the camber line and the chord.
  const first = blocks.findIndex(({ rows }) => rows.length >= LEAST_POINTS / 2)
  const counts = blocks[first - 1]?.rows.filter((row) => row.length === 2 && row.every(isCount)) ?? []
  const kept = blocks.slice(first).filter(({ heading }, i) => i === 0 || !/camber|chord|mean/i.test(heading.text))
  const stray = kept.find(({ heading: { text } }, i) =>
    i === 0 ? first > 0 && /^[-+.\d]/.test(text) : !/upper|lower|top|bottom|suction|pressure/i.test(text),
  )
  if (first >= 0 && stray) {
    throw new InputError(
      `line ${stray.heading.line}: expected x and y but found ${quote(stray.heading.text)}; correct it, or give each outline a file of its own.`,
    )
  }
  const points = first < 0 ? [] : pointsOf(kept.flatMap(({ rows }) => rows))
  if (points.length < LEAST_POINTS || !points.flat().every(Number.isFinite)) {
    throw new InputError(
      'this is not an airfoil’s outline, which is a title and then x and y on each line; use the Selig or Lednicer layout.',
    )
  }
  if (points.some(([x, y]) => x === 999 && y === 999))
    throw new InputError('the file holds several outlines; give each a file of its own, and add each as a hole.')
  return inSeligOrder(counts.length === 1 ? [counts[0] as Point, ...points] : points, kept[0].firstLine)
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value > 1
}

/** Finds x and y among the columns. */
function pointsOf(all: number[][]): Point[] {
  const width = all[all.length >> 1].length
  // The first line may hold counts or a box, and the last may say that the outline is closed.
  const counts = width > 2 && all[0].length === 2 && all[0].every(isCount) ? [all[0] as Point] : []
  const rows = all.filter(
    ({ length }, i) => length === width || (i > 0 && i < all.length - 1) || (width === 2 && length === 3),
  )
  const columns = Array.from({ length: width }, (_, k) => rows.map((row) => row[k]))
  const isBookkeeping = (column: number[]): boolean =>
    column.every((value) => value === column[0]) ||
    (column.every(Number.isInteger) &&
      column.filter((value, i) => i > 0 && value !== column[i - 1] && value !== column[i - 1] + 1).length < 2)
  const varying = columns.filter((column) => !isBookkeeping(column))
  const [xs, ys, others] = width === 2 || varying.length < 2 ? columns.slice(0, 2) : varying
  const zipped = (values: number[]): Point[] => xs.map((x, i) => [x, values[i]])
  // One x for both surfaces.
  const isOneWay = [1, -1].some((sign) => xs.every((x, i) => i === 0 || sign * (x - xs[i - 1]) > 0))
  return [...counts, ...zipped(ys), ...(others && isOneWay ? zipped(others) : [])]
}

function inSeligOrder(points: Point[], firstLine: number): Point[] {
  const [[upper, lower], ...rest] = points
  const mayBeCounts = isCount(upper) && isCount(lower)
  // In millimetres, the first point may be two whole numbers too.
  const outline =
    (mayBeCounts && upper + lower === rest.length && joined(rest.slice(0, upper), rest.slice(upper))) || closed(points)
  if (outline) return outline
  if (mayBeCounts && upper + lower !== rest.length) {
    throw new InputError(
      `line ${firstLine}: the two surfaces should have ${upper + lower} points, but have ${rest.length}; the file is incomplete or its counts are wrong.`,
    )
  }
  throw new InputError(
    'the outline does not go once around the section, so it is incomplete or in an unknown order; use the Selig or Lednicer layout.',
  )
}

function extentOf(points: Point[]): { nose: number; tail: number; near: number } {
  const nose = points.reduce((least, [x]) => Math.min(least, x), Infinity)
  const tail = points.reduce((most, [x]) => Math.max(most, x), -Infinity)
  return { nose, tail, near: NEAR * (tail - nose) }
}

/** Two surfaces, each from end to end, as one outline. */
function joined(...surfaces: Point[][]): Point[] | undefined {
  const { nose, tail, near } = extentOf(surfaces.flat())
  const [upper, lower] = surfaces.map((each) => (each[0][0] < each[each.length - 1][0] ? each : [...each].reverse()))
  // Only one of them may have the nose itself.
  const isWhole = (each: Point[]): boolean => each[0][0] < nose + 3 * near && each[each.length - 1][0] > tail - near
  return isWhole(upper) && isWhole(lower) ? [...[...upper].reverse(), ...lower] : undefined
}

/** Points with no counts. */
function closed(points: Point[]): Point[] | undefined {
  const { nose, tail, near } = extentOf(points)
  const [start, end] = [points[0], points[points.length - 1]]
  if (Math.abs(start[0] - end[0]) < near && start[0] >= tail - near) return points
  if (Math.abs(start[0] - end[0]) < near && start[0] < nose + near) return fromTrailingEdge(points, tail)
  // The second surface starts by a leap back to where the first did.
  const leap = points.findIndex((point, i) => i > 0 && Math.abs(point[0] - points[i - 1][0]) > tail - nose - 4 * near)
  if (leap > 1 && leap < points.length - 1) return joined(points.slice(0, leap), points.slice(leap))
  return distance(start, end) === 0 && near > 0 ? fromTrailingEdge(points, tail) : undefined
}

/** A loop that starts elsewhere. A blunt trailing edge is left open, between its two corners. */
function fromTrailingEdge(points: Point[], tail: number): Point[] {
  const loop = points.filter((point, i) => distance(point, points[(i + 1) % points.length]) > 0)
  const at = (i: number): Point => loop[((i % loop.length) + loop.length) % loop.length]
  const isUpright = (i: number): boolean => Math.abs(at(i + 1)[1] - at(i)[1]) > 3 * Math.abs(at(i + 1)[0] - at(i)[0])
  const tip = loop.findIndex(([x]) => x === tail)
  const [ahead, behind] = [isUpright(tip), isUpright(tip - 1)]
  // Steep on both sides, the tail is round, or its base has a point in the middle.
  const isBlunt = ahead !== behind
  const first = isBlunt && ahead ? tip + 1 : tip
  const outline = Array.from({ length: loop.length + Number(!isBlunt) }, (_, i) => at(first + i))
  return areaOf(outline) < 0 ? outline.reverse() : outline
}
