// One file of OpenFOAM's: a header, and then lists in brackets, as text or as raw numbers.
import { toNarrowText } from '../../base/encoding'
import { quote } from '../../base/wording'
import { decodeNumbers, type NumberType, sizeOf } from '../binary'
import { Scanner } from '../scanner'

export function looksLikeFoamFile(head: string): boolean {
  return /^[ \t]*FoamFile\s*\{/m.test(head)
}

export class FoamFile {
  readonly scanner: Scanner
  readonly header: Map<string, string>
  private readonly binary?: { little: boolean; label: NumberType; scalar: NumberType }

  constructor(bytes: Uint8Array, name: string) {
    this.scanner = new Scanner(toNarrowText(bytes), { punctuation: '(){};"', flowing: true, file: name })
    if (this.word('its header') !== 'FoamFile') this.scanner.fail('this is not a file of OpenFOAM’s')
    this.header = this.dictionary()
    const machine = this.header.get('arch') ?? ''
    if (this.header.get('format') !== 'binary') return
    this.binary = {
      little: !machine.includes('MSB'),
      label: machine.includes('label=64') ? 'Int64' : 'Int32',
      scalar: machine.includes('scalar=32') ? 'Float32' : 'Float64',
    }
  }

  /** Each key with the words of its value. Inner dictionaries are passed over. */
  dictionary(): Map<string, string> {
    const entries = new Map<string, string>()
    this.expect('{')
    while (!this.accept('}')) {
      const [key, words] = [this.word('a key'), [] as string[]]
      for (let depth = 0; key !== ';';) {
        const word = this.word('the end of an entry')
        depth += Number(word === '{') - Number(word === '}')
        if (depth <= 0 && (word === ';' || word === '}')) break
        words.push(word)
      }
      entries.set(key, words.join(' '))
    }
    return entries
  }

  /** A text in quotes is one word. */
  word(what: string): string {
    const { scanner } = this
    if (!this.accept('"')) return scanner.word(what)
    const start = scanner.position
    scanner.skipPast('"')
    return new Scanner(scanner.bytes.subarray(start, scanner.position - 1)).restOfLine()
  }

  /** Reads the entries of a list. Its count may be left out. */
  list(what: string, read: () => void): void {
    const count = this.accept('(') ? undefined : this.scanner.count(what, 2)
    if (count !== undefined) this.expect('(')
    let found = 0
    for (; !this.accept(')'); found++) read()
    if (count !== undefined && found !== count)
      this.scanner.fail(`the list has ${found} ${what}, and announces ${count}`)
  }

  labels(what: string): ArrayLike<number> {
    return this.numbers(what, 1)
  }

  points(): ArrayLike<number> {
    return this.numbers('points', 3)
  }

  /** A list of whole numbers, or of vectors. */
  private numbers(what: string, width: number): ArrayLike<number> {
    const { scanner, binary } = this
    const values: number[] = []
    const readEntry = (): void => {
      if (width === 1) return void values.push(scanner.integer('a label'))
      this.expect('(')
      for (let k = 0; k < width; k++) values.push(scanner.real('a coordinate'))
      this.expect(')')
    }
    this.skipComments()
    const { position } = scanner
    const count = scanner.peek() === '(' ? undefined : scanner.count(what, 0)
    if (count !== undefined && count <= scanner.bytes.length && width === 1 && this.accept('{')) {
      // All its entries are the same.
      readEntry()
      this.expect('}')
      return new Float64Array(count).fill(values[0])
    }
    if (!binary || count === undefined) {
      scanner.position = position
      this.list(what, readEntry)
      return values
    }
    const type = width === 1 ? binary.label : binary.scalar
    const size = width * sizeOf(type)
    this.expect('(')
    scanner.checkCount(count, what, size)
    const numbers = decodeNumbers(
      scanner.bytes.subarray(scanner.position, (scanner.position += count * size)),
      type,
      binary.little,
    )
    this.expect(')')
    return numbers
  }

  private accept(sign: string): boolean {
    this.skipComments()
    return this.scanner.accept(sign)
  }

  private expect(sign: string): void {
    if (!this.accept(sign)) this.scanner.fail(`expected "${sign}" but found ${quote(this.scanner.word(`"${sign}"`))}`)
  }

  private skipComments(): void {
    const { scanner } = this
    while (scanner.seek() && scanner.peek() === '/') {
      if (scanner.startsWith('//')) scanner.skipLine()
      else if (scanner.startsWith('/*')) scanner.skipPast('*/')
      else return
    }
  }
}
