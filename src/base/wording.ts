import { distance } from 'fastest-levenshtein'

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',')
}

/** "1 cell", "1,200 cells". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`
}

/** A number for reading, not for reading back: a few significant digits, and an exponent only where it is shorter. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded)
}

export function formatBytes(bytes: number): string {
  const power = Math.max(1, Math.min(4, Math.floor(Math.log2(bytes) / 10)))
  return `${formatNumber(Math.max(1, bytes / 1024 ** power), 2)} ${' KMGT'[power]}B`
}

export function formatPlace(point: ArrayLike<number>): string {
  const [x, y] = Array.from(point, (coordinate) => formatNumber(coordinate))
  return point.length === 1 ? `x = ${x}` : `(${x}, ${y})`
}

/** The user's text in quotes, cut short and freed of control characters so that it cannot take over a terminal. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}…` : text
  return `"${printable(shown)}"`
}

/** A tab can do no harm. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, '\uFFFD')
}

/** "a", "b" and "c". */
export function listOf(names: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  const quoted = names.map(quote)
  return quoted.length < 2 ? quoted.join('') : `${quoted.slice(0, -1).join(', ')} ${conjunction} ${quoted.at(-1)}`
}

/** As `listOf`, with only the first few of many. */
export function shortListOf(names: readonly string[], most = 6): string {
  if (names.length <= most) return listOf(names)
  return `${names
    .slice(0, most - 1)
    .map(quote)
    .join(', ')} and ${formatCount(names.length - most + 1)} more`
}

/** The known name that `typed` is most likely a slip for, if any is close. */
export function nearestName(typed: string, known: readonly string[]): string | undefined {
  const letters = (word: string): string => [...word.toLowerCase()].sort().join('')
  // Swapped letters count as one slip.
  const slip = (name: string): number =>
    Math.min(distance(typed.toLowerCase(), name.toLowerCase()), letters(name) === letters(typed) ? 1 : Infinity)
  const [nearest] = [...known].sort((a, b) => slip(a) - slip(b))
  return nearest !== undefined && slip(nearest) <= Math.max(typed.length, nearest.length) / 2 ? nearest : undefined
}

/** The cure for an unknown name: the nearest known one, or else all of them. */
export function suggest(typed: string, known: readonly string[]): string {
  const nearest = nearestName(typed, known)
  return nearest === undefined ? `use ${listOf(known, 'or')}.` : `did you mean ${quote(nearest)}?`
}

/** "total pressure" for `totalPressure`. */
export function inWords(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
}

export function capitalized(word: string): string {
  return word.replace(/^./, (letter) => letter.toUpperCase())
}
