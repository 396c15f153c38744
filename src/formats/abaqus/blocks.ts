import { toNarrowText } from '../../base/encoding'
import { quote } from '../../base/wording'
import type { MeshFolder } from '../folder'
import { Scanner } from '../scanner'

/** Reads an Abaqus file as it is built: keyword lines, each followed by lines of data. Any line may include a file. */
export class BlockReader {
  /** Of the file in hand. */
  scanner: Scanner
  /** Of the block in hand, in lower case and without blanks, as are the names of its parameters. */
  keyword = ''
  parameters = new Map<string, string>()
  /** The files that are being included, each with the scanner to go back to. */
  private readonly included: { path: string; outer: Scanner }[] = []

  constructor(
    bytes: Uint8Array,
    private readonly folder: MeshFolder,
  ) {
    this.scanner = new Scanner(bytes, { punctuation: ',' })
  }

  nextBlock(): boolean {
    while (this.hasData()) this.scanner.skipLine()
    if (!this.scanner.seek()) return false
    Object.assign(this, this.readKeywordLine())
    return true
  }

  /** Moves to the block's next line of data, past any comments. */
  hasData(): boolean {
    for (;;) {
      const { scanner } = this
      if (!scanner.seek()) {
        const finished = this.included.pop()
        if (!finished) return false
        this.scanner = finished.outer
      } else if (scanner.peek() !== '*') return true
      else if (scanner.startsWith('**')) scanner.skipLine()
      else {
        const { position } = scanner
        const { keyword, parameters } = this.readKeywordLine()
        if (keyword !== 'include') return ((scanner.position = position), false)
        this.include(parameters.get('input') || scanner.fail('*include lacks its "input"'))
      }
    }
  }

  /** Goes on with the lines of another file. */
  include(given: string): void {
    const { scanner, included } = this
    // Abaqus counts from the main file's folder, and other programs from that of the file in hand.
    const paths = [given, (included.at(-1)?.path ?? '').replace(/[^\\/]*$/, '') + given]
    for (const path of new Set(paths)) {
      const bytes = this.folder.read(path)
      if (!bytes) continue
      if (included.some((each) => each.path === path))
        scanner.fail(`${quote(path)} includes itself`, 'remove that line')
      included.push({ path, outer: scanner })
      this.scanner = new Scanner(toNarrowText(bytes), { punctuation: ',', file: path })
      return
    }
    scanner.fail(`the included file ${quote(given)} is not there`, 'copy it into the mesh’s folder')
  }

  /** A number and the comma after it. An empty entry is 0. */
  real(what: string): number {
    const { scanner } = this
    const value = scanner.peek() === ',' ? 0 : scanner.real(what)
    if (scanner.peek() === ',') scanner.position++
    return value
  }

  /** The numbers on the rest of the line. */
  reals(what: string): number[] {
    const values: number[] = []
    while (this.scanner.hasMore()) values.push(this.real(what))
    return values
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

  private readKeywordLine(): Pick<BlockReader, 'keyword' | 'parameters'> {
    const { scanner } = this
    let line = scanner.restOfLine()
    // It may be continued after a comma.
    while (line.endsWith(',') && scanner.seek() && /[a-z]/i.test(scanner.peek())) line += scanner.restOfLine()
    const [keyword, ...parameters] = line.slice(1).match(/("[^"]*"|[^,])+/g) ?? ['']
    const plain = (word: string): string => word.replace(/\s/g, '').toLowerCase()
    return {
      keyword: plain(keyword),
      parameters: new Map(
        parameters.map((parameter) => {
          const [name, ...value] = parameter.split('=')
          return [plain(name), unquoted(value.join('='))]
        }),
      ),
    }
  }
}

function unquoted(entry: string): string {
  return entry.trim().replace(/^"(.*)"$/s, '$1')
}
