// Fluent's .msh and .cas: numbered sections in brackets, with hexadecimal indices. It lists faces, each with the cells
// on its two sides, so the cells have to be put together again.
import { InputError } from '../base/errors'
import { groupByKey } from '../base/groups'
import { quote } from '../base/wording'
import { MeshDraft } from '../mesh/draft'
import { binaryReader } from './binary'
import { Scanner } from './scanner'

const [DIMENSION, NODES, CELLS, FACES, PERIODIC_FACES, CELL_TREE] = [2, 10, 12, 13, 18, 58]
const ZONE_NAMES = [39, 45]
const INTERIOR = 2
/** By element type of a zone of cells. */
const CORNERS: Record<number, number | undefined> = { 1: 3, 3: 4 }

export function looksLikeFluent(head: string): boolean {
  return /^\s*\(\s*\d+[\s("]/.test(head)
}

export function readFluent(bytes: Uint8Array): MeshDraft {
  return new FluentReader(bytes).read()
}

class FluentReader {
  private readonly scanner: Scanner
  private readonly binary: ReturnType<typeof binaryReader>
  private readonly draft = new MeshDraft('fluent')
  private readonly zoneNames = new Map<number, string>()
  private readonly zoneEdges = new Map<number, number[]>()
  private readonly periodicZones: number[][] = []
  /** For each side of each face: the cell there, and the face's two nodes. */
  private readonly sideCells: number[] = []
  private readonly sideNodes: number[] = []
  private dimension = 2
  private announcedCells = 0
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

  read(): MeshDraft {
    const { scanner, draft } = this
    while (scanner.seek()) this.readSection()
    if (draft.cellLabels.length === 0) this.joinFaces()
    if (draft.cellLabels.length < this.announcedCells) scanner.failCutShort('the faces of all its cells')
    const nameOf = (zone: number): string => this.zoneNames.get(zone) ?? String(zone)
    for (const [zone, ends] of this.zoneEdges) draft.addEdges(nameOf(zone), ends, zone)
    draft.periodicPairs.push(
      ...this.periodicZones.map(([zone, shadow]): [string, string] => [nameOf(zone), nameOf(shadow)]),
    )
    return draft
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
    if (this.dimension !== 2) scanner.failVolume()
    // Brackets cannot be counted through binary data, so such a section says where it ends.
    if (this.precision > 0 && !scanner.accept(')')) scanner.skipPast('End of Binary Section')
    else if (this.precision > 0 && !this.hasBody) return
    this.skipToClose()
  }

  private readHeader(): number[] {
    this.expect('(')
    const header: number[] = []
    while (!this.scanner.accept(')')) header.push(this.hexadecimal())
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
    this.dimension = header[4] ?? this.dimension
    if (this.dimension !== 2) return
    const coordinate = (): number =>
      this.precision === 0
        ? this.scanner.real('a coordinate')
        : this.binary(this.precision === 2 ? 'Float32' : 'Float64', 'a coordinate')
    this.readBody(header, 'nodes', (label) => this.draft.addNode(label, coordinate(), coordinate(), 0))
  }

  private readFaces(header: number[]): void {
    const [zone, , , condition, faceType] = header
    const edges = this.zoneEdges.get(zone) ?? []
    this.readBody(header, 'faces', () => {
      const nodeCount = faceType === 0 || faceType === 5 ? this.index() : faceType
      if (nodeCount !== 2) this.scanner.failVolume()
      const [from, to] = [this.index(), this.index()]
      for (const cell of [this.index(), this.index()]) {
        if (cell <= 0) continue
        this.sideCells.push(cell)
        this.sideNodes.push(from, to)
      }
      if (condition !== INTERIOR) edges.push(from, to)
    })
    if (edges.length > 0) this.zoneEdges.set(zone, edges)
  }

  /** Fluent itself gives only the cells' shapes here, but converters give their nodes in place of any faces. */
  private readCells(header: number[]): void {
    const [zone, , last, , type] = header
    if (zone === 0) this.announcedCells = last
    const corners = CORNERS[type]
    if (corners === undefined) return
    this.readBody(header, 'cells', (label) =>
      this.draft.addCellByCorners(
        label,
        Array.from({ length: corners }, () => this.index()),
        corners,
      ),
    )
  }

  /** Here alone a zone's number is decimal. */
  private readZoneName(): void {
    this.expect('(')
    const [zone, , name] = ['a zone number', 'a zone type', 'a zone name'].map((what) => this.scanner.word(what))
    this.zoneNames.set(parseInt(zone, /^\d+$/.test(zone) ? 10 : 16), name)
    this.skipToClose()
  }

  private joinFaces(): void {
    const { sideCells, sideNodes } = this
    this.draft.isOriented = false
    const lastCell = sideCells.reduce((a, b) => Math.max(a, b), 0)
    if (lastCell > sideCells.length)
      throw new InputError(
        `a face names cell ${lastCell}, but there are too few faces for that many; export the mesh again.`,
      )
    const { start, items } = groupByKey(sideCells, lastCell + 1)
    for (let cell = 1; cell <= lastCell; cell++) {
      const faces = Array.from(items.subarray(start[cell], start[cell + 1]), (side) => [
        sideNodes[2 * side],
        sideNodes[2 * side + 1],
      ])
      if (faces.length > 4) {
        throw new InputError(
          `cell ${cell} has ${faces.length} faces, so it is a polygon or has a hanging node; export a conforming mesh of triangles or quadrangles.`,
        )
      }
      const ring = closedRing(faces)
      if (!ring)
        throw new InputError(
          `the faces of cell ${cell} do not close, so the file is incomplete; export the mesh again.`,
        )
      this.draft.addCellByCorners(cell, ring, ring.length)
    }
  }

  private index(): number {
    return this.precision === 0 ? this.hexadecimal() : this.binary('Int32', 'an index')
  }

  private hexadecimal(): number {
    const word = this.scanner.word('a hexadecimal number')
    return /^-?[\da-f]+$/i.test(word)
      ? parseInt(word, 16)
      : this.scanner.fail(`expected a hexadecimal number but found ${quote(word)}`)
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

/** The nodes of a cell in order, from its faces in any order and direction. */
function closedRing([first, ...rest]: number[][]): number[] | undefined {
  if (rest.length < 2) return undefined
  const ring = [...first]
  while (rest.length > 0) {
    const end = ring[ring.length - 1]
    const next = rest.findIndex((face) => face.includes(end))
    if (next < 0) return undefined
    const [[from, to]] = rest.splice(next, 1)
    ring.push(from === end ? to : from)
  }
  return ring.pop() === ring[0] ? ring : undefined
}
