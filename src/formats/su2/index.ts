// SU2's native text format. Nodes and cells are known by their position, from 0; any index column is ignored.
import { quote } from '../../base/wording'
import { checkBlockCount, MeshDraft } from '../../mesh/draft'
import { Scanner } from '../scanner'
import { dropHalo } from './halo'

/** Where an element's corners are among its nodes. */
interface Shape {
  corners: number[]
  nodes: number
}

/** SU2 numbers its elements as VTK does. These have their corners first: so many, among so many nodes. */
// prettier-ignore
const VTK_SHAPES = new Map<number, Shape>(
  [[1, 1, 1], [3, 2, 2], [21, 2, 3], [5, 3, 3], [22, 3, 6], [9, 4, 4], [23, 4, 8], [28, 4, 9],
   [13, 6, 6], [26, 6, 15], [32, 6, 18], [12, 8, 8], [25, 8, 20], [29, 8, 27]]
    .map(([type, corners, nodes]) => [type, { corners: [...Array(corners).keys()], nodes }]),
)
const [LINE, TRIANGLE, QUADRANGLE] = [3, 5, 9]
const TETRAHEDRA_AND_PYRAMIDS = [10, 14, 24, 27]

/** SU2's own high-order elements add 100 to their type for each further degree, and list their nodes row by row. */
function shapeOf(type: number): Shape | undefined {
  const degree = Math.floor((type % 10_000) / 100) + 1
  if (degree === 1) return VTK_SHAPES.get(type % 100)
  const [row, kind] = [degree + 1, type % 100]
  const nodes = kind === LINE ? row : kind === TRIANGLE ? (row * (row + 1)) / 2 : row * row
  if (kind === LINE) return { corners: [0, degree], nodes }
  if (kind === TRIANGLE) return { corners: [0, degree, nodes - 1], nodes }
  return kind === QUADRANGLE ? { corners: [0, degree, nodes - 1, nodes - row], nodes } : undefined
}

export function looksLikeSu2(head: string): boolean {
  return /^\s*(NDIME|NZONE)\s*=/im.test(head)
}

/** `zone` counts from 1. The last is given in place of one that the file does not have. */
export function readSu2(bytes: Uint8Array, zone: number): MeshDraft {
  const scanner = new Scanner(bytes)
  let reader = new ZoneReader(scanner)
  const announced = reader.read().announcedZones
  let [draft, count] = [reader.draft, 1]
  while (seekContent(scanner)) {
    checkBlockCount(++count, 'zones')
    reader = new ZoneReader(scanner).read()
    if (count <= zone) draft = reader.draft
  }
  if (count < announced) scanner.failCutShort('the last of its zones')
  return Object.assign(draft, { zoneCount: count })
}

/** Moves to the next line that is neither blank nor a comment. */
function seekContent(scanner: Scanner): boolean {
  while (scanner.seek() && scanner.peek() === '%') scanner.skipLine()
  return scanner.hasMore()
}

class ZoneReader {
  readonly draft = new MeshDraft('su2')
  announcedZones = 1
  private readonly seen = new Set<string>()
  private readonly halo = new Set<number>()
  private readonly nodes: number[] = []
  private last: { type: number; shape?: Shape } = { type: NaN }
  private dimension = 2
  private markersLeft = 0
  private marker?: string

  constructor(private readonly scanner: Scanner) {}

  read(): this {
    const { scanner, seen } = this
    for (let skipsRows = false; seekContent(scanner);) {
      const { position } = scanner
      const line = scanner.restOfLine()
      const [, name, value] = /^(\w+)\s*=\s*(.*)$/s.exec(line) ?? []
      if (name === undefined && skipsRows) continue
      if (name === undefined)
        scanner.fail(`expected a keyword but found ${quote(line)}, so the count before it is too low`)
      const keyword = name.toUpperCase()
      const startsNextZone = keyword === 'IZONE' ? seen.has('NELEM') : keyword === 'NDIME' && seen.has(keyword)
      if (startsNextZone) {
        scanner.position = position
        break
      }
      seen.add(keyword)
      skipsRows = /^(NPERIODIC|PERIODIC_|FFD_|BSPLINE_)/.test(keyword)
      if (keyword === 'FFD_TAG') this.draft.notes.push(`Left out the design box ${quote(value)}.`)
      else if (!skipsRows) this.readSection(keyword, value)
    }
    for (const keyword of ['NELEM', 'NPOIN']) if (!seen.has(keyword)) scanner.failCutShort(`its ${keyword} section`)
    if (this.markersLeft > 0) scanner.failCutShort('the last of its markers')
    if (this.halo.size > 0) dropHalo(this.draft, this.halo)
    return this
  }

  private readSection(keyword: string, value: string): void {
    const { scanner } = this
    const count = (what: string): number => {
      if (!/^\d+(\s|%|$)/.test(value)) scanner.fail(`${keyword} needs a count, not ${quote(value)}`)
      return scanner.checkCount(parseInt(value), what, 4)
    }
    if (keyword === 'NDIME') {
      this.dimension = parseInt(value)
      if (this.dimension !== 2 && this.dimension !== 3) scanner.fail(`NDIME is ${quote(value)}, and must be 2 or 3`)
    } else if (keyword === 'NZONE') checkBlockCount((this.announcedZones = count('zones')), 'zones')
    else if (keyword === 'NPOIN') this.readPoints(count('points'), Number(/^\d+\s+(\d+)/.exec(value)?.[1] ?? Infinity))
    else if (keyword === 'NELEM') this.readCells(count('elements'))
    else if (keyword === 'NMARK') this.markersLeft = count('markers')
    else if (keyword === 'MARKER_TAG') this.marker = value.replace(/\s+%.*$/s, '').replace(/^(["'])(.*)\1$/s, '$2')
    else if (keyword === 'MARKER_ELEMS') {
      const name = this.marker || scanner.fail('MARKER_ELEMS has no MARKER_TAG before it')
      if (name === 'SEND_RECEIVE') this.readExchange(count('points'))
      else this.readMarker(name, count('edges'))
      this.marker = undefined
      this.markersLeft--
    } else if (keyword !== 'IZONE' && parseFloat(value) !== 0)
      this.draft.notes.push(`The line ${quote(`${keyword}= ${value}`)} is not used.`)
  }

  /** The points after the mesh's `own` are copies. */
  private readPoints(count: number, own: number): void {
    const { scanner, draft, dimension } = this
    draft.expect(count, 'nodes')
    for (let label = 0; label < count; label++) {
      seekContent(scanner)
      const x = scanner.real('a coordinate')
      draft.addNode(label, x, scanner.real('a coordinate'), dimension === 3 ? scanner.real('a coordinate') : 0)
      scanner.skipLine()
      if (own > 0 && label >= own) this.halo.add(label)
    }
  }

  /** Reads a line, and leaves the element's corners in `nodes`. */
  private readElement(): Shape {
    const { scanner, nodes } = this
    seekContent(scanner)
    const type = scanner.integer('an element type')
    if (type !== this.last.type) this.last = { type, shape: shapeOf(type) }
    const { shape } = this.last
    if (!shape && TETRAHEDRA_AND_PYRAMIDS.includes(type % 100)) scanner.failVolume()
    if (!shape) return scanner.fail(`element type ${type} is not a line (3), a triangle (5) or a quadrangle (9)`)
    for (let i = 0; i < shape.nodes; i++) nodes[i] = scanner.integer('a node number')
    for (let i = 0; type > 100 && i < shape.corners.length; i++) nodes[i] = nodes[shape.corners[i]]
    scanner.skipLine()
    return shape
  }

  private readCells(count: number): void {
    const { draft, nodes } = this
    draft.expect(count, 'elements')
    for (let label = 0; label < count; label++) {
      const shape = this.readElement()
      const corners = shape.corners.length
      if (corners < 3) this.scanner.fail('a point or a line is among the cells')
      if (corners > 4) draft.addSolid(label, nodes, corners, shape.nodes)
      else draft.addCellByCorners(label, nodes, corners, shape.nodes)
    }
  }

  private readMarker(name: string, count: number): void {
    const sides: number[][] = []
    for (let i = 0; i < count; i++) {
      const corners = this.readElement().corners.length
      if (corners > 2 * (this.dimension - 1))
        this.scanner.fail(`marker ${quote(name)} holds a cell, and not a side of one`)
      if (corners > 1) sides.push(this.nodes.slice(0, corners))
    }
    if (sides.length > 0) this.draft.addSides({ name }, sides)
    else this.draft.notes.push(`Left out the marker ${quote(name)}, which has no edges.`)
  }

  /** Old files list the points that send their values, and the copies that receive them, after a line that says which. */
  private readExchange(count: number): void {
    const { scanner } = this
    const receives = seekContent(scanner) && scanner.startsWith('SEND_TO') && /=\s*-/.test(scanner.restOfLine())
    for (let i = 0; i < count; i++) {
      this.readElement()
      if (receives) this.halo.add(this.nodes[0])
    }
  }
}
