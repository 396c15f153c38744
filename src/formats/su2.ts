// SU2's native text format. Nodes and cells are known by their position, from 0; any index column is ignored.
import { quote } from '../base/wording'
import { MeshDraft } from '../mesh/draft'
import { Scanner } from './scanner'

/** SU2 numbers its elements as VTK does. */
const [VERTEX, LINE, TRIANGLE, QUADRANGLE] = [1, 3, 5, 9]

export function looksLikeSu2(head: string): boolean {
  return /^\s*(NDIME|NZONE)\s*=/im.test(head)
}

export function readSu2(bytes: Uint8Array): MeshDraft {
  const scanner = new Scanner(bytes)
  const draft = new MeshDraft('su2')
  const seen = new Set<string>()
  let markersLeft = 0
  let marker: string | undefined

  while (seekContent(scanner)) {
    const line = scanner.restOfLine()
    const [, name, value] = /^(\w+)\s*=\s*(.*)$/s.exec(line) ?? []
    if (name === undefined)
      scanner.fail(`expected a keyword but found ${quote(line)}, so the count before it is too low`)
    const keyword = name.toUpperCase()
    const count = (what: string): number => {
      if (!/^\d+(\s|%|$)/.test(value)) scanner.fail(`${keyword} needs a count, not ${quote(value)}`)
      return scanner.checkCount(parseInt(value), what, 4)
    }
    if ((keyword === 'NZONE' && parseInt(value) > 1) || (keyword === 'NDIME' && seen.has(keyword))) {
      scanner.fail('the mesh has several zones', 'save the zone that you need as a file of its own')
    }
    seen.add(keyword)

    if (keyword === 'NDIME' && parseInt(value) !== 2) {
      scanner.fail(`NDIME is ${quote(value)}, so this is not a 2D mesh`, 'export a 2D mesh and not a 3D one')
    } else if (keyword === 'NPOIN') readPoints(scanner, draft, count('points'))
    else if (keyword === 'NELEM') readCells(scanner, draft, count('elements'))
    else if (keyword === 'NMARK') markersLeft = count('markers')
    else if (keyword === 'MARKER_TAG') marker = value.replace(/\s+%.*$/s, '').replace(/^(["'])(.*)\1$/s, '$2')
    else if (keyword === 'MARKER_ELEMS') {
      if (!marker) return scanner.fail('MARKER_ELEMS has no MARKER_TAG before it')
      readMarker(scanner, draft, marker, count('edges'))
      marker = undefined
      markersLeft--
    } else if (/^(NPERIODIC|PERIODIC_|FFD_|BSPLINE_)/.test(keyword)) skipRows(scanner)
  }

  for (const keyword of ['NELEM', 'NPOIN']) if (!seen.has(keyword)) scanner.failCutShort(`its ${keyword} section`)
  if (markersLeft > 0) scanner.failCutShort('the last of its markers')
  return draft
}

/** Moves to the next line that is neither blank nor a comment. */
function seekContent(scanner: Scanner): boolean {
  while (scanner.seek() && scanner.peek() === '%') scanner.skipLine()
  return scanner.hasMore()
}

function skipRows(scanner: Scanner): void {
  while (seekContent(scanner) && /[\d+.-]/.test(scanner.peek())) scanner.skipLine()
}

function readPoints(scanner: Scanner, draft: MeshDraft, count: number): void {
  for (let label = 0; label < count; label++) {
    seekContent(scanner)
    draft.addNode(label, scanner.real('a coordinate'), scanner.real('a coordinate'), 0)
    scanner.skipLine()
  }
}

function readCells(scanner: Scanner, draft: MeshDraft, count: number): void {
  const node = (): number => scanner.integer('a node number')
  for (let label = 0; label < count; label++) {
    seekContent(scanner)
    const type = scanner.integer('an element type')
    if (type === TRIANGLE) draft.addCell(label, node(), node(), node())
    else if (type === QUADRANGLE) draft.addCell(label, node(), node(), node(), node())
    else scanner.fail(`element type ${type} is neither a triangle (5) nor a quadrangle (9)`, 'export a 2D mesh')
    scanner.skipLine()
  }
}

function readMarker(scanner: Scanner, draft: MeshDraft, name: string, count: number): void {
  const { ends } = draft.group(name)
  // Old files list halo points as a marker, after a line that says where to send them.
  if (name === 'SEND_RECEIVE' && seekContent(scanner) && scanner.peek() === 'S') scanner.skipLine()
  for (let i = 0; i < count; i++) {
    seekContent(scanner)
    const type = scanner.integer('an element type')
    if (type === LINE) ends.push(scanner.integer('a node number'), scanner.integer('a node number'))
    else if (type !== VERTEX) scanner.fail(`marker ${quote(name)} holds element type ${type}, which is not a line (3)`)
    scanner.skipLine()
  }
}
