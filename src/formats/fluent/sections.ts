// Fluent's .msh and .cas: numbered sections in brackets, with hexadecimal indices.
import { quote } from '../../base/wording'
import { checkBlockCount, MeshDraft } from '../../mesh/draft'
import { binaryReader } from '../binary'
import { Scanner } from '../scanner'

const [DIMENSION, NODES, CELLS, FACES, PERIODIC_FACES, CELL_TREE] = [2, 10, 12, 13, 18, 58]
const ZONE_NAMES = [39, 45]
/** By element type of a zone of cells. */
const CORNERS: Record<number, number | undefined> = { 1: 3, 3: 4, 4: 8, 6: 6 }
const [TETRAHEDRON, PYRAMID] = [2, 5]

export interface FaceZone {
  zone: number
  condition: number
  faces: number[][]
  /** Those on the two sides of each face, or 0 for none. */
  cells: number[]
}

export interface CellZone {
  zone: number
  type: number
  first: number
  last: number
}

/** Reads the sections, which may come in any order. The draft gets the nodes, and any cells that are listed whole. */
export class FluentSections {
  readonly scanner: Scanner
  readonly draft = new MeshDraft('fluent')
  readonly names = new Map<number, { name: string; type: string }>()
  readonly faceZones: FaceZone[] = []
  readonly cellZones: CellZone[] = []
  readonly periodicZones: number[][] = []
  announcedCells = 0
  private readonly binary: ReturnType<typeof binaryReader>
  private dimension = 2
  /** Of the section in hand: 0 for text, 2 for single precision and 3 for double. */
  private precision = 0
  private hasBody = false
  /** meshio starts binary data on a new line, where Fluent starts it right after the bracket. */
  private readonly padsBinary: boolean

  constructor(bytes: Uint8Array) {
    this.scanner = new Scanner(bytes, { punctuation: '()"', flowing: true })
    this.padsBinary = this.scanner.startsWith('(1 "meshio')
    this.binary = binaryReader(this.scanner, true)
  }

  read(): this {
    while (this.scanner.seek()) this.readSection()
    return this
  }

  private readSection(): void {
    const { scanner } = this
    this.expect('(')
    const index = scanner.integer('a section number')
    this.precision = Math.floor(index / 1000)
    this.hasBody = false
    const kind = index % 1000
    if (kind === DIMENSION) this.dimension = scanner.integer('the dimension')
    else if (kind === NODES) this.readNodes(this.readHeader())
    else if (kind === FACES) this.readFaces(this.readHeader())
    else if (kind === CELLS) this.readCells(this.readHeader())
    else if (kind === PERIODIC_FACES) this.periodicZones.push(this.readHeader().slice(2))
    else if (ZONE_NAMES.includes(kind)) this.readZoneName()
    else if (kind === CELL_TREE)
      scanner.fail(
        'the mesh was adapted, and has hanging nodes',
        'export it as it was before, so that it is conforming',
      )
    // Brackets cannot be counted through binary data, so such a section says where it ends.
    if (this.precision > 0 && !scanner.accept(')')) scanner.skipPast('End of Binary Section')
    else if (this.precision > 0 && !this.hasBody) return
    this.skipToClose()
  }

  private readHeader(): number[] {
    this.expect('(')
    const header: number[] = []
    while (!this.scanner.accept(')')) header.push(this.scanner.hexadecimal('a hexadecimal number'))
    return header
  }

  /** Reads a section's records, if it has any. Zone 0 only announces a total. */
  private readBody([zone, first, last]: number[], what: string, read: (label: number) => void): void {
    if (zone === 0 || !this.scanner.accept('(')) return
    if (this.precision === 0 && this.scanner.accept(')')) return
    this.hasBody = true
    if (this.precision > 0 && this.padsBinary) this.scanner.enterNextLine()
    const count = this.scanner.checkCount(last - first + 1, what, 2)
    for (let i = 0; i < count; i++) read(first + i)
    if (this.precision === 0) this.expect(')')
  }

  private readNodes(header: number[]): void {
    if (this.dimension === 3 && header[4] === 2)
      this.scanner.fail('this is a 3D mesh, but its nodes have two coordinates')
    this.dimension = header[4] ?? this.dimension
    if (this.dimension !== 2 && this.dimension !== 3) this.scanner.fail('the dimension is neither 2 nor 3')
    const coordinate = (): number =>
      this.precision === 0
        ? this.scanner.real('a coordinate')
        : this.binary(this.precision === 2 ? 'Float32' : 'Float64', 'a coordinate')
    this.readBody(header, 'nodes', (label) =>
      this.draft.addNode(label, coordinate(), coordinate(), this.dimension === 3 ? coordinate() : 0),
    )
  }

  private readFaces(header: number[]): void {
    const [zone, , , condition, faceType] = header
    const { faces, cells }: Pick<FaceZone, 'faces' | 'cells'> = { faces: [], cells: [] }
    this.readBody(header, 'faces', () => {
      const count =
        faceType === 0 || faceType === 5 ? this.scanner.checkCount(this.index(), 'nodes of a face', 2) : faceType
      if (!(count >= 2 && (count === 2 || this.dimension === 3)))
        this.scanner.fail('a face has the wrong number of nodes')
      faces.push(this.indices(count))
      cells.push(Math.max(0, this.index()), Math.max(0, this.index()))
    })
    if (faces.length > 0) this.faceZones.push({ zone, condition, faces, cells })
  }

  /** Fluent itself gives only the cells' shapes here, but converters give their nodes in place of any faces. */
  private readCells(header: number[]): void {
    const [zone, first, last, type, shape] = header
    if (zone === 0) this.announcedCells = last
    else checkBlockCount(this.cellZones.push({ zone, type, first, last }), 'zones')
    if (shape === TETRAHEDRON || shape === PYRAMID) this.scanner.failVolume()
    const corners = CORNERS[shape]
    if (corners === undefined) return
    this.readBody(header, 'cells', (label) => {
      if (corners > 4) this.draft.addSolid(label, this.indices(corners), corners)
      else this.draft.addCellByCorners(label, this.indices(corners), corners)
    })
  }

  /** Here alone a zone's number is decimal. */
  private readZoneName(): void {
    this.expect('(')
    const [zone, type, name] = ['a zone number', 'a zone type', 'a zone name'].map((what) => this.scanner.word(what))
    this.names.set(parseInt(zone, /^\d+$/.test(zone) ? 10 : 16), { name, type: type.toLowerCase() })
    this.skipToClose()
  }

  private indices(count: number): number[] {
    const indices: number[] = []
    while (indices.length < count) indices.push(this.index())
    return indices
  }

  private index(): number {
    return this.precision === 0 ? this.scanner.hexadecimal('a hexadecimal number') : this.binary('Int32', 'an index')
  }

  private expect(bracket: string): void {
    if (!this.scanner.accept(bracket))
      this.scanner.fail(`expected "${bracket}" but found ${quote(this.scanner.word(`"${bracket}"`))}`)
  }

  private skipToClose(): void {
    const { scanner } = this
    for (let depth = 1; depth > 0;) {
      const sign = scanner.word('a closing bracket')
      if (sign === '(') depth++
      else if (sign === ')') depth--
      else if (sign === '"') scanner.skipQuoted()
    }
  }
}
