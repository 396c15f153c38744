// VTK's legacy .vtk, as text or as big-endian binary, in the layouts of both version 4 and version 5.
import { decodeNarrowText } from '../../base/encoding'
import { quote } from '../../base/wording'
import { decodeNumbers, type NumberType, sizeOf } from '../binary'
import { Scanner } from '../scanner'
import { type Cells, type DataArray, type Dataset, polygonalCells, structuredCells, timeIn } from './grid'

const NUMBER_TYPES = new Map<string, NumberType>(
  Object.entries({
    char: 'Int8',
    signed_char: 'Int8',
    unsigned_char: 'UInt8',
    short: 'Int16',
    unsigned_short: 'UInt16',
    int: 'Int32',
    unsigned_int: 'UInt32',
    long: 'Int64',
    unsigned_long: 'UInt64',
    vtkidtype: 'Int32',
    float: 'Float32',
    double: 'Float64',
    vtktypeint8: 'Int8',
    vtktypeuint8: 'UInt8',
    vtktypeint16: 'Int16',
    vtktypeuint16: 'UInt16',
    vtktypeint32: 'Int32',
    vtktypeuint32: 'UInt32',
    vtktypeint64: 'Int64',
    vtktypeuint64: 'UInt64',
  } as const),
)

const KINDS = ['vertices', 'lines', 'polygons', 'triangle_strips']
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1, edge_flags: 1 }),
)

export function looksLikeLegacyVtk(head: string): boolean {
  return /^\s*#\s*vtk\s+DataFile/i.test(head)
}

export function readLegacyVtk(bytes: Uint8Array): Dataset {
  return new LegacyReader(bytes).read()
}

class LegacyReader {
  private readonly scanner: Scanner
  private binary = false
  private points: ArrayLike<number> = []
  private sizes?: number[]
  private cells?: Omit<Cells, 'types'>
  private types?: ArrayLike<number>
  private readonly kinds: Omit<Cells, 'types'>[] = []
  private readonly data = { point_data: [] as DataArray[], cell_data: [] as DataArray[], field: [] as DataArray[] }
  /** The points or the cells that the attributes now being read belong to. */
  private owners = { count: 0, arrays: this.data.field }
  /** Of the array that was read last, whose metadata may name each. */
  private components = 1
  private readonly notes: string[] = []

  constructor(bytes: Uint8Array) {
    this.scanner = new Scanner(bytes, { flowing: true })
  }

  read(): Dataset {
    const { scanner, data } = this
    // The title is free text, and may be blank.
    for (let line = ''; !/^(ascii|binary)$/i.test(line); this.binary = /^binary$/i.test(line)) {
      if (!scanner.seek()) scanner.failCutShort('the word ASCII or BINARY')
      line = scanner.restOfLine()
    }
    while (scanner.seek()) this.readSection(scanner.word('a keyword').toLowerCase())
    const { points, sizes, cells, types } = this
    const listed = cells && { ...cells, types: types ?? scanner.failCutShort('its CELL_TYPES') }
    const all = sizes ? structuredCells(sizes, points.length / 3) : (listed ?? polygonalCells(this.kinds))
    return {
      grids: [{ points, ...all, pointData: data.point_data, cellData: data.cell_data }],
      time: timeIn(data.field),
      notes: this.notes,
    }
  }

  private readSection(keyword: string): void {
    const { scanner, owners } = this
    const components = COMPONENTS.get(keyword)
    const word = (): string => scanner.word('a name or a type')
    if (keyword === 'dataset') this.checkDataset(scanner.word('the kind of data set'))
    else if (keyword === 'dimensions') this.sizes = ['rows', 'columns', 'layers'].map((what) => scanner.count(what, 0))
    else if (keyword === 'points') this.points = this.numbers(scanner.count('points', 3), 3, word())
    else if (keyword === 'cells') this.cells = this.readCells()
    else if (KINDS.includes(keyword)) this.kinds[KINDS.indexOf(keyword)] = this.readCells()
    else if (keyword === 'cell_types') this.types = this.numbers(scanner.count('cell types', 1), 1, 'int')
    else if (keyword === 'cell_data' || keyword === 'point_data')
      this.owners = { count: scanner.count('values', 0), arrays: this.data[keyword] }
    else if (keyword === 'scalars') this.readScalars()
    else if (keyword === 'field') this.readField()
    else if (keyword === 'metadata') this.skipMetadata()
    else if (keyword === 'lookup_table' || keyword === 'color_scalars') {
      word()
      const [count, type] = [scanner.count('colours', 0), this.binary ? 'unsigned_char' : 'float']
      this.numbers(keyword === 'lookup_table' ? 4 : owners.count, count, type)
    } else if (keyword === 'texture_coordinates')
      this.readArray(word(), scanner.count('components', 0), owners.count, word())
    else if (components) this.readArray(word(), components, owners.count, word())
    else if (owners.count > 0 && /^[a-z_]+$/.test(keyword)) {
      // The mesh is whole by now, but nothing says where this attribute ends.
      this.notes.push(`The file was not read beyond the unknown keyword ${quote(keyword)}.`)
      scanner.position = scanner.bytes.length
    } else scanner.fail(`expected a keyword but found ${quote(keyword)}, so the count before it is too low`)
  }

  private checkDataset(kind: string): void {
    if (/^(unstructured_grid|polydata|structured_grid)$/i.test(kind)) return
    this.scanner.fail(`a data set of the kind ${quote(kind)} is not supported`, 'save it as an unstructured grid')
  }

  private readCells(): Omit<Cells, 'types'> {
    const { scanner } = this
    const [count, size] = [scanner.count('cells', 1), scanner.count('point numbers', 1)]
    if (this.acceptKeyword('offsets')) {
      const ends = this.numbers(count, 1, scanner.word('a number type')).subarray(1)
      if (this.acceptKeyword('metadata')) this.skipMetadata()
      if (!this.acceptKeyword('connectivity')) scanner.failCutShort('its CONNECTIVITY')
      return { ends, connectivity: this.numbers(size, 1, scanner.word('a number type')) }
    }
    // Each cell is its number of points, and then the points.
    const list = this.numbers(size, 1, 'int')
    const [connectivity, ends]: number[][] = [[], []]
    let i = 0
    for (let left = count; left > 0 && i < size; left--) {
      for (const end = Math.min(size, i + 1 + list[i++]); i < end; i++) connectivity.push(list[i])
      ends.push(connectivity.length)
    }
    if (i !== size || connectivity.length !== size - count)
      scanner.fail('the cells do not add up to the counts before them')
    return { connectivity, ends }
  }

  private readScalars(): void {
    const [name, type = '', components = '1'] = this.scanner.restOfLine().split(/\s+/)
    if (this.acceptKeyword('lookup_table')) this.scanner.word('a name')
    if (!/^\d+$/.test(components)) this.scanner.fail(`expected a number of components but found ${quote(components)}`)
    this.readArray(name, Number(components), this.owners.count, type)
  }

  private readField(): void {
    const { scanner } = this
    scanner.word('a name')
    for (let left = scanner.count('arrays', 4); left > 0; left--) {
      const name = scanner.word('a name')
      if (name === 'NULL_ARRAY') continue
      this.readArray(name, scanner.count('components', 0), scanner.count('values', 0), scanner.word('a number type'))
      if (this.acceptKeyword('metadata')) this.skipMetadata()
    }
  }

  private readArray(written: string, components: number, count: number, type: string): void {
    // A name's blanks and accents are written as %20 and so on.
    const name = written.replace(/(%[\da-f]{2})+/gi, (run) =>
      decodeNarrowText(Uint8Array.from(run.slice(1).split('%'), (code) => parseInt(code, 16))),
    )
    const isText = /^(string|utf8_string|variant)$/i.test(type)
    const values = isText
      ? this.skipTexts(count, components, /string/i.test(type))
      : this.numbers(count, components, type, true)
    this.owners.arrays.push({ name, components, read: values ? () => values : undefined })
  }

  /** Each is a line, which may be empty. In binary, each follows its length, whose first two bits say how long that is. */
  private skipTexts(count: number, components: number, mayBeBinary: boolean): undefined {
    const { scanner } = this
    const isBinary = this.binary && mayBeBinary
    this.components = components
    if (isBinary) scanner.enterNextLine()
    for (let left = scanner.checkCount(count * components, 'texts', 1); left > 0; left--) {
      if (!isBinary) scanner.enterNextLine()
      else {
        const head = scanner.bytes.subarray(
          scanner.position,
          scanner.position + (8 >> (scanner.bytes[scanner.position] >> 6)),
        )
        scanner.position +=
          head.length + head.reduce((length, byte, i) => 256 * length + (i === 0 ? byte & 63 : byte), 0)
      }
      if (scanner.position > scanner.bytes.length) scanner.failCutShort('the last of its texts')
    }
    if (!isBinary) scanner.skipLine()
  }

  /** It ends at a blank line. But a component that has no name is a blank line too. */
  private skipMetadata(): void {
    const { scanner } = this
    for (scanner.enterNextLine(); scanner.hasMore(); scanner.enterNextLine()) {
      const names = scanner.startsWith('COMPONENT_NAMES') ? scanner.checkCount(this.components, 'names', 1) : 0
      for (let i = 0; i < names; i++) scanner.enterNextLine()
    }
  }

  /** Binary data may look like anything, so the scanner stays where it was unless the keyword is there. */
  private acceptKeyword(keyword: string): boolean {
    const { scanner } = this
    const { position } = scanner
    const found =
      scanner.seek() && scanner.startsWith(keyword) && !(scanner.bytes[scanner.position + keyword.length] > 32)
    scanner.position = found ? scanner.position + keyword.length : position
    return found
  }

  /** Only a solution's values may be undefined, as nan and inf are. */
  private numbers(tuples: number, components: number, typeName: string, mayBeUndefined = false): Float64Array {
    const { scanner } = this
    const [count, isBits] = [tuples * components, typeName.toLowerCase() === 'bit']
    const type = isBits
      ? 'UInt8'
      : (NUMBER_TYPES.get(typeName.toLowerCase()) ?? scanner.fail(`${quote(typeName)} is not a type of number`))
    this.components = components
    if (!this.binary) {
      const value = (): number => (mayBeUndefined ? scanner.value() : scanner.real('a number'))
      return new Float64Array(scanner.checkCount(count, 'numbers', 2)).map(value)
    }
    scanner.enterNextLine()
    const length = sizeOf(type) * scanner.checkCount(isBits ? Math.ceil(count / 8) : count, 'numbers', sizeOf(type))
    const bytes = scanner.bytes.subarray(scanner.position, (scanner.position += length))
    return isBits
      ? new Float64Array(count).map((_, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1)
      : decodeNumbers(bytes, type, false)
  }
}
