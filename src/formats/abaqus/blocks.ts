import { quote } from '../../base/wording'
import { Scanner } from '../scanner'

/** Reads an Abaqus file as it is built: keyword lines, each followed by lines of data. */
export class BlockReader {
  readonly scanner: Scanner
  /** Of the block in hand, in lower case and without blanks, as are the names of its parameters. */
  keyword = ''
  parameters = new Map<string, string>()

  constructor(bytes: Uint8Array) {
    this.scanner = new Scanner(bytes, { punctuation: ',' })
  }

  nextBlock(): boolean {
    while (this.hasData()) this.scanner.skipLine()
    if (!this.scanner.seek()) return false
    let line = this.scanner.restOfLine()
    // A keyword line may be continued after a comma.
    while (line.endsWith(',') && this.hasData() && /[a-z]/i.test(this.scanner.peek())) line += this.scanner.restOfLine()
    const [keyword, ...parameters] = line.slice(1).match(/("[^"]*"|[^,])+/g) ?? ['']
    const plain = (word: string): string => word.replace(/\s/g, '').toLowerCase()
    this.keyword = plain(keyword)
    this.parameters = new Map(
      parameters.map((parameter) => {
        const [name, ...value] = parameter.split('=')
        return [plain(name), unquoted(value.join('='))]
      }),
    )
    return true
  }

  /** Moves to the block's next line of data, past any comments. */
  hasData(): boolean {
    const { scanner } = this
    while (scanner.seek() && scanner.startsWith('**')) scanner.skipLine()
    return scanner.hasMore() && scanner.peek() !== '*'
  }

  /** A number and the comma after it. An empty entry is 0. */
  real(what: string): number {
    const { scanner } = this
    const value = scanner.peek() === ',' ? 0 : scanner.real(what)
    if (scanner.peek() === ',') scanner.position++
    return value
  }

  /** As `real`, but it may be on the next line. */
  label(what: string): number {
    if (!this.hasData()) this.scanner.fail(`${what} is missing, so the file is incomplete`)
    const label = this.scanner.integer(what)
    if (this.scanner.peek() === ',') this.scanner.position++
    return label
  }

  entries(): string[] {
    return this.scanner.restOfLine().split(',').map(unquoted).filter(Boolean)
  }

  required(parameter: string): string {
    return this.parameters.get(parameter) || this.scanner.fail(`*${this.keyword} lacks its ${quote(parameter)}`)
  }
}

function unquoted(entry: string): string {
  return entry.trim().replace(/^"(.*)"$/s, '$1')
}
