// VTK's legacy .vtk, as text or as big-endian binary, in the layouts of both version 4 and version 5.
import { quote } from '../../base/wording'
import { MeshDraft } from '../../mesh/draft'
import { decodeNumbers, type NumberType, sizeOf } from '../binary'
import { Scanner } from '../scanner'
import { addGrid, type Grid, POLY_LINE, POLYGON, QUADRANGLE, STRIP, VERTEX } from './cells'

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

/** Polygonal data lists its cells by kind, and gives no types. */
const KINDS = new Map(Object.entries({ vertices: VERTEX, lines: POLY_LINE, polygons: POLYGON, triangle_strips: STRIP }))
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1 }),
)

export function looksLikeLegacyVtk(head: string): boolean {
  return /^\s*#\s*vtk\s+DataFile/i.test(head)
}

export function readLegacyVtk(bytes: Uint8Array): MeshDraft {
  return new LegacyReader(bytes).read()
}

class LegacyReader {
  private readonly scanner: Scanner
  private binary = false
  private points: ArrayLike<number> = []
  private readonly connectivity: number[] = []
  private readonly ends: number[] = []
  private types: number[] = []
  private readonly labels: Grid['labels'] = []
  /** The points or the cells that the attributes now being read belong to. */
  private owners = { count: 0, areCells: false }

  constructor(bytes: Uint8Array) {
    this.scanner = new Scanner(bytes, { flowing: true })
  }

  read(): MeshDraft {
    const { scanner } = this
    // The title is free text, and may be blank.
    for (let line = ''; !/^(ascii|binary)$/i.test(line); this.binary = /^binary$/i.test(line)) {
      if (!scanner.seek()) scanner.failCutShort('the word ASCII or BINARY')
      line = scanner.restOfLine()
    }
    while (scanner.seek() && this.readSection(scanner.word('a keyword').toLowerCase()));
    if (this.types.length < this.ends.length) scanner.failCutShort('its CELL_TYPES')
    const draft = new MeshDraft('vtk-legacy')
    addGrid(draft, {
      points: this.points,
      connectivity: Float64Array.from(this.connectivity),
      ends: this.ends,
      types: this.types,
      labels: this.labels,
    })
    return draft
  }

  /** False at an attribute whose length is not known. The mesh is whole by then. */
  private readSection(keyword: string): boolean {
    const { scanner, owners } = this
    const kind = KINDS.get(keyword)
    const components = COMPONENTS.get(keyword)
    if (keyword === 'dataset') this.checkDataset(scanner.word('the kind of data set'))
    else if (keyword === 'dimensions')
      this.addStructuredCells(['rows', 'columns', 'layers'].map((what) => scanner.count(what, 0)))
    else if (keyword === 'points')
      this.points = this.numbers(3 * scanner.count('points', 3), scanner.word('a number type'))
    else if (keyword === 'cells' || kind) this.readCells(kind)
    else if (keyword === 'cell_types') this.types = [...this.numbers(scanner.count('cell types', 1), 'int')]
    else if (keyword === 'cell_data' || keyword === 'point_data')
      this.owners = { count: scanner.count('values', 0), areCells: keyword === 'cell_data' }
    else if (keyword === 'scalars') this.readScalars()
    else if (keyword === 'field') return this.readField()
    else if (keyword === 'metadata') scanner.skipParagraph()
    else if (keyword === 'lookup_table' || keyword === 'color_scalars') {
      scanner.word('a name')
      this.numbers(
        scanner.count('colours', 0) * (keyword === 'lookup_table' ? 4 : owners.count),
        this.binary ? 'unsigned_char' : 'float',
      )
    } else if (components) {
      scanner.word('a name')
      this.numbers(components * owners.count, scanner.word('a number type'))
    } else if (owners.count > 0) return false
    else scanner.fail(`expected a keyword but found ${quote(keyword)}, so the count before it is too low`)
    return true
  }

  private checkDataset(kind: string): void {
    if (/^(unstructured_grid|polydata|structured_grid)$/i.test(kind)) return
    this.scanner.fail(`a data set of the kind ${quote(kind)} is not supported`, 'save it as an unstructured grid')
  }

  private addStructuredCells(dimensions: number[]): void {
    const [across, up, deep] = dimensions.filter((count) => count > 1)
    if (deep) this.scanner.failVolume()
    this.scanner.checkCount(across * up || 0, 'points', 3)
    for (let j = 0; j + 1 < up; j++) {
      for (let i = j * across; i + 1 < (j + 1) * across; i++) {
        this.ends.push(this.connectivity.push(i, i + 1, i + 1 + across, i + across))
        this.types.push(QUADRANGLE)
      }
    }
  }

  private readCells(type?: number): void {
    const { scanner, connectivity, ends } = this
    const [count, size] = [scanner.count('cells', 1), scanner.count('point numbers', 1)]
    const start = connectivity.length
    if (this.acceptKeyword('offsets')) {
      for (const end of this.numbers(count, scanner.word('a number type')).subarray(1)) ends.push(start + end)
      if (!this.acceptKeyword('connectivity')) scanner.failCutShort('its CONNECTIVITY')
      for (const point of this.numbers(size, scanner.word('a number type'))) connectivity.push(point)
    } else {
      // Each cell is its number of points, and then the points.
      const list = this.numbers(size, 'int')
      let i = 0
      for (let left = count; left > 0 && i < size; left--) {
        for (const end = Math.min(size, i + 1 + list[i++]); i < end; i++) connectivity.push(list[i])
        ends.push(connectivity.length)
      }
      if (i !== size || connectivity.length - start !== size - count)
        scanner.fail('the cells do not add up to the counts before them')
    }
    while (type !== undefined && this.types.length < ends.length) this.types.push(type)
  }

  private readScalars(): void {
    const [name, type, components = '1'] = this.scanner.restOfLine().split(/\s+/)
    if (this.acceptKeyword('lookup_table')) this.scanner.word('a name')
    this.readAttribute(name, type ?? '', Number(components), this.owners.count)
  }

  private readField(): boolean {
    const { scanner } = this
    scanner.word('a name')
    for (let left = scanner.count('arrays', 4); left > 0; left--) {
      const [name, components, count, type] = [
        scanner.word('a name'),
        scanner.count('components', 0),
        scanner.count('values', 0),
        scanner.word('a number type'),
      ]
      if (!NUMBER_TYPES.has(type.toLowerCase()) && this.owners.count > 0) return false
      this.readAttribute(name, type, components, count)
      if (this.acceptKeyword('metadata')) scanner.skipParagraph()
    }
    return true
  }

  private readAttribute(name: string, type: string, components: number, count: number): void {
    const values = this.numbers(components * count, type)
    if (this.owners.areCells && components === 1 && values.every(Number.isInteger))
      this.labels.push({ name, read: () => values })
  }

  /** Binary data may look like anything, so the scanner stays where it was unless the keyword is there. */
  private acceptKeyword(keyword: string): boolean {
    const { scanner } = this
    const { position } = scanner
    const found = scanner.seek() && scanner.startsWith(keyword)
    scanner.position = found ? scanner.position + keyword.length : position
    return found
  }

  private numbers(count: number, typeName: string): Float64Array {
    const { scanner } = this
    const type = NUMBER_TYPES.get(typeName.toLowerCase()) ?? scanner.fail(`${quote(typeName)} is not a type of number`)
    if (this.binary) scanner.enterNextLine()
    scanner.checkCount(count, 'numbers', this.binary ? sizeOf(type) : 2)
    // Only a solution's values may be undefined.
    const value = (): number => (this.owners.count > 0 ? Number(scanner.word('a number')) : scanner.real('a number'))
    if (!this.binary) return new Float64Array(count).map(value)
    return decodeNumbers(
      scanner.bytes.subarray(scanner.position, (scanner.position += count * sizeOf(type))),
      type,
      false,
    )
  }
}
