import { decodeNarrowText } from '../base/encoding'
import { InputError } from '../base/errors'
import { formatCount, quote } from '../base/wording'
import { checkAnnounced } from '../mesh/draft'
import { ONE_CELL_THICK } from '../mesh/repair/slab'

const [LINE_FEED, CARRIAGE_RETURN, SPACE, PLUS, MINUS, POINT, ZERO] = [10, 13, 32, 43, 45, 46, 48]
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`))
/** By byte. NaN for one that is no digit. */
const HEXADECIMAL_DIGITS = new Float64Array(256).map((_, byte) => parseInt(String.fromCharCode(byte), 16))
const REAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN
}

export interface Dialect {
  /** The sign that starts a comment, which runs to the end of the line. */
  comment?: string
  /** Signs that are words by themselves. */
  punctuation?: string
  /** Line ends mean nothing, and values may follow on any line. */
  flowing?: boolean
  /** Where these bytes are, if they are only a part of the file. */
  label?: string
  /** The file's name, if it is not the one that was opened. */
  file?: string
}

/**
 * Reads words and numbers straight from a file's bytes, since meshes are too large to split into strings and may have
 * binary parts. Values are not taken from the next line unless the format allows it, so a short line is an error and not a shift of all the rest.
 */
export class Scanner {
  position = 0

  /** 1 for each byte that can be part of a word. */
  private readonly inWord = new Uint8Array(256).fill(1, SPACE + 1)
  private readonly comment: number

  constructor(
    readonly bytes: Uint8Array,
    private readonly dialect: Dialect = {},
  ) {
    for (const sign of (dialect.punctuation ?? '') + (dialect.comment ?? '')) this.inWord[sign.charCodeAt(0)] = 0
    this.comment = dialect.comment?.charCodeAt(0) ?? -1
  }

  /** Moves to the next thing that is not white space, on whatever line. False at the end of the file. */
  seek(): boolean {
    for (;;) {
      while (this.bytes[this.position] <= SPACE) this.position++
      if (this.bytes[this.position] !== this.comment) break
      this.skipLine()
    }
    return this.position < this.bytes.length
  }

  /** The next character on this line, or '' if there is none. */
  peek(): string {
    return this.hasMore() ? String.fromCharCode(this.bytes[this.position]) : ''
  }

  /** Skips blanks, and tells whether this line has anything left. */
  hasMore(): boolean {
    const { bytes } = this
    while (bytes[this.position] <= SPACE && !isLineEnd(bytes[this.position])) this.position++
    return bytes[this.position] > SPACE && bytes[this.position] !== this.comment
  }

  skipLine(): void {
    while (this.position < this.bytes.length && !isLineEnd(this.bytes[this.position])) this.position++
  }

  restOfLine(): string {
    const start = this.position
    this.skipLine()
    return decodeNarrowText(this.bytes.subarray(start, this.position)).trim()
  }

  /** Steps over exactly one line end, after which binary data may start with any byte. */
  enterNextLine(): void {
    this.skipLine()
    if (this.bytes[this.position] === CARRIAGE_RETURN) this.position++
    if (this.bytes[this.position] === LINE_FEED) this.position++
  }

  /** Reads the start of each of the next `count` lines, and passes over the rest of it. */
  forEachLine(count: number, read: (index: number) => void): void {
    for (let i = 0; i < count; i++) {
      this.skipLine()
      this.seek()
      read(i)
    }
    this.skipLine()
  }

  /** Moves past the quote that closes a text. One that is never closed is let pass. */
  skipQuoted(): void {
    const start = this.position
    if (this.findNext('"')) this.position++
    else this.position = start
  }

  /** In either letter case. */
  startsWith(text: string): boolean {
    return [...text].every(
      (letter, i) => String.fromCharCode(this.bytes[this.position + i]).toLowerCase() === letter.toLowerCase(),
    )
  }

  /** Takes the next sign if it is this one. */
  accept(sign: string): boolean {
    const found = this.seek() && this.bytes[this.position] === sign.charCodeAt(0)
    if (found) this.position++
    return found
  }

  /** Moves to where `text` next starts. False, and at the end of the file, if it never does. */
  findNext(text: string): boolean {
    const codes = [...text].map((letter) => letter.charCodeAt(0))
    for (let at = this.bytes.indexOf(codes[0], this.position); at >= 0; at = this.bytes.indexOf(codes[0], at + 1)) {
      this.position = at
      if (codes.every((code, i) => this.bytes[at + i] === code)) return true
    }
    this.position = this.bytes.length
    return false
  }

  skipPast(text: string): void {
    if (!this.findNext(text)) this.failCutShort(quote(text))
    this.position += text.length
  }

  word(what: string): string {
    this.reach(what)
    const start = this.position
    while (this.inWord[this.bytes[this.position]]) this.position++
    if (this.position === start) this.position++
    return decodeNarrowText(this.bytes.subarray(start, this.position))
  }

  integer(what: string): number {
    const value = this.real(what)
    return Number.isSafeInteger(value) ? value : this.fail(`expected ${what}, a whole number, but found ${value}`)
  }

  real(what: string): number {
    this.reach(what)
    const { bytes, inWord } = this
    let i = this.position
    const sign = bytes[i] === MINUS ? -1 : 1
    if (bytes[i] === MINUS || bytes[i] === PLUS) i++
    let mantissa = 0
    let digits = 0
    let point = -1
    for (; inWord[bytes[i]]; i++) {
      const digit = bytes[i] - ZERO
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit
        digits++
      } else if (bytes[i] === POINT && point < 0) point = digits
      else return this.unusualReal(what)
    }
    // One division of two exactly held numbers is correctly rounded; anything longer is left to the library.
    if (digits === 0 || digits >= POWERS_OF_TEN.length || mantissa > Number.MAX_SAFE_INTEGER)
      return this.unusualReal(what)
    this.position = i
    return point < 0 ? sign * mantissa : (sign * mantissa) / POWERS_OF_TEN[digits - point]
  }

  hexadecimal(what: string): number {
    this.reach(what)
    const { bytes, inWord, position } = this
    const first = bytes[position] === MINUS ? position + 1 : position
    let [value, i] = [0, first]
    for (; inWord[bytes[i]]; i++) value = 16 * value + HEXADECIMAL_DIGITS[bytes[i]]
    if (i === first || !Number.isFinite(value)) this.fail(`expected ${what} but found ${quote(this.word(what))}`)
    this.position = i
    return first > position ? -value : value
  }

  /** A value of a solution, which may be undefined. */
  value(): number {
    const word = this.word('a number')
    const value = Number(word)
    if (!Number.isNaN(value) || /nan|inf|#ind/i.test(word)) return value
    return REAL.test(word) ? Number(word.replace(/d/i, 'e')) : this.fail(`expected a number but found ${quote(word)}`)
  }

  private unusualReal(what: string): number {
    const word = this.word(what)
    const value = REAL.test(word) ? Number(word.replace(/d/i, 'e')) : NaN
    if (Number.isFinite(value)) return value
    const cure = /^[+-]?\d+,\d+/.test(word) ? 'save the file with decimal points' : undefined
    return this.fail(`expected ${what} but found ${quote(word)}`, cure)
  }

  count(what: string, leastBytesEach: number): number {
    return this.checkCount(this.integer(`the number of ${what}`), what, leastBytesEach)
  }

  /** Refuses a count from a header that the rest of the file is too short to hold. */
  checkCount(count: number, what: string, leastBytesEach: number): number {
    if (count < 0) this.fail(`the number of ${what} is negative`)
    if (count * leastBytesEach > this.bytes.length - this.position) {
      this.failCutShort(`the ${formatCount(count)} ${what} that it announces`)
    }
    checkAnnounced(count, what)
    return count
  }

  private reach(what: string): void {
    if (this.dialect.flowing ? this.seek() : this.hasMore()) return
    const { position } = this
    const more = this.seek()
    this.position = position
    if (more) this.fail(`the line stops where ${what} should follow`)
    this.failCutShort(what)
  }

  failCutShort(what: string): never {
    return this.fail(`the file ends before ${what}`, 'it was cut short, so copy or export it again')
  }

  failVolume(): never {
    return this.fail('this is a 3D mesh', ONE_CELL_THICK)
  }

  fail(cause: string, cure = 'correct it or export the mesh again'): never {
    const { file } = this.dialect
    throw new InputError(`${file === undefined ? '' : `in ${quote(file)}, `}${this.place()}: ${cause}; ${cure}.`)
  }

  private place(): string {
    if (this.dialect.label) return this.dialect.label
    const read = this.bytes.subarray(0, this.position)
    if (read.includes(0)) return `byte ${this.position}`
    const ending = read.includes(LINE_FEED) ? LINE_FEED : CARRIAGE_RETURN
    return `line ${read.reduce((lines, byte) => lines + Number(byte === ending), 1)}`
  }
}
