// I-DEAS universal files, as Salome and Gmsh write them: numbered data sets, each between two lines of "-1".
import { formatNumber, quote, shortListOf } from '../base/wording'
import { extendRuns, MeshDraft } from '../mesh/draft'
import { Scanner } from './scanner'

const [UNITS, NODES, ELEMENTS] = [164, 2411, 2412]
/** The data sets that hold groups, each with how many numbers it gives for a member. */
const GROUPS: Record<number, number | undefined> = {
  2417: 2,
  2429: 2,
  2430: 2,
  2432: 2,
  2435: 4,
  2452: 4,
  2467: 4,
  2477: 4,
}
/** Nodes, elements and groups in the forms of early versions. */
const OUTDATED = [15, 71, 752, 780, 781]
const [NODE_MEMBER, ELEMENT_MEMBER] = [7, 8]

/** Where the corners are among the nodes of linear and quadratic prisms and hexahedra. */
const SOLIDS: Record<number, number[] | undefined> = {
  112: [0, 1, 2, 3, 4, 5],
  113: [0, 2, 4, 9, 11, 13],
  115: [0, 1, 2, 3, 4, 5, 6, 7],
  116: [0, 2, 4, 6, 12, 14, 16, 18],
}

export function looksLikeUnv(head: string): boolean {
  return /^\s*-1[ \t]*[\r\n]\s*\d+b?[ \t]*[\r\n]/.test(head)
}

export function readUnv(bytes: Uint8Array): MeshDraft {
  return new UnvReader(bytes).read()
}

/** The corners of a plane element, of whichever physical kind. Its nodes go around it, with any centre last. */
function planeCorners(type: number): number | undefined {
  if (type < 41 || type > 96) return undefined
  if (type === 71) return 4
  if (type >= 72 && type <= 74) return 3
  return [undefined, 3, 3, 3, 4, 4, 4][type % 10]
}

class UnvReader {
  private readonly scanner: Scanner
  private readonly draft = new MeshDraft('unv')
  /** By label: a beam's two ends, and where a plane element is among the draft's cells. */
  private readonly beams = new Map<number, number[]>()
  private readonly cells = new Map<number, number>()
  private readonly groups: { name: string; number: number; elements: number[] }[] = []

  constructor(bytes: Uint8Array) {
    this.scanner = new Scanner(bytes, { flowing: true })
  }

  read(): MeshDraft {
    const { scanner } = this
    while (scanner.seek()) {
      if (!this.acceptEnd()) scanner.fail(`expected -1 but found ${quote(scanner.restOfLine())}`)
      if (!scanner.seek()) break
      const kind = parseInt(scanner.restOfLine())
      const memberSize = GROUPS[kind]
      if (OUTDATED.includes(kind))
        scanner.fail(`data set ${kind} is of an early version of I-DEAS`, 'save the mesh again from Salome or Gmsh')
      if (kind === UNITS) this.readUnits()
      while (!this.acceptEnd()) {
        if (kind === NODES) this.readNode()
        else if (kind === ELEMENTS) this.readElement()
        else if (memberSize) this.readGroup(memberSize)
        else scanner.skipLine()
      }
    }
    this.addGroups()
    return this.draft
  }

  private acceptEnd(): boolean {
    const { scanner } = this
    if (!scanner.seek()) scanner.failCutShort('the -1 that ends its last data set')
    const { position } = scanner
    if (scanner.peek() === '-' && scanner.restOfLine() === '-1') return true
    scanner.position = position
    return false
  }

  private integers(count: number, what: string): number[] {
    return Array.from({ length: count }, () => this.scanner.integer(what))
  }

  private readUnits(): void {
    this.scanner.seek()
    this.scanner.skipLine()
    const perMetre = this.scanner.real('the unit of length')
    if (perMetre > 0 && perMetre !== 1) {
      const scale = formatNumber(1 / perMetre)
      this.draft.notes.push(
        `The file’s unit of length is ${scale} m, and is kept. For metres, scale the mesh by ${scale}.`,
      )
    }
  }

  private readNode(): void {
    const [label] = this.integers(4, 'a node’s number or setting')
    const coordinate = (): number => this.scanner.real('a coordinate')
    this.draft.addNode(label, coordinate(), coordinate(), coordinate())
  }

  private readElement(): void {
    const { scanner, draft } = this
    const [label, type, , , , count] = this.integers(6, 'an element’s number or setting')
    const isBeam = type < 40
    if (isBeam) this.integers(3, 'a beam’s orientation')
    const nodes = this.integers(scanner.checkCount(count, 'nodes of an element', 2), 'a node number')
    const [corners, solid] = [planeCorners(type), SOLIDS[type]]
    if (count < (isBeam ? 2 : (corners ?? (solid?.at(-1) ?? 0) + 1))) scanner.fail(`element ${label} has too few nodes`)
    if (this.beams.has(label) || this.cells.has(label)) scanner.fail(`element ${label} is defined twice`)
    if (isBeam) this.beams.set(label, [nodes[0], nodes[count - 1]])
    else if (corners) {
      this.cells.set(label, draft.cellLabels.length)
      const ring = Array.from({ length: corners }, (_, i) => nodes[i * Math.floor(count / corners)])
      draft.addCellByCorners(label, ring, corners, count)
    } else if (solid) {
      const ends = solid.map((i) => nodes[i])
      draft.addSolid(label, ends, ends.length, count)
    } else if (type > 100 && type < 120) scanner.failVolume()
    else {
      const note = `Left out the elements of type ${type}, which are neither lines nor cells.`
      if (!draft.notes.includes(note)) draft.notes.push(note)
    }
  }

  private readGroup(memberSize: number): void {
    const { scanner } = this
    const header = this.integers(8, 'a group’s number or setting')
    scanner.enterNextLine()
    // A name may be empty, and blank lines may have crept in. The members' line has nothing but numbers.
    const { position } = scanner
    scanner.seek()
    let name = scanner.restOfLine()
    if (/^(-1|\d+(\s+\d+)+)$/.test(name)) [name, scanner.position] = ['', position]
    const group = { name: name || String(header[0]), number: header[0], elements: [] as number[] }
    for (let left = scanner.checkCount(header[7], 'members', 4); left > 0; left--) {
      const [kind, label] = this.integers(memberSize, 'a member of a group')
      if (kind === ELEMENT_MEMBER) group.elements.push(label)
      else if (kind === NODE_MEMBER) this.draft.nodeSet(group.name).push(label)
    }
    this.groups.push(group)
  }

  private addGroups(): void {
    const { draft } = this
    const isSolid = draft.solidCount > 0
    const unused: string[] = []
    for (const { name, number, elements } of this.groups) {
      const ends = elements.flatMap((label) => this.beams.get(label) ?? [])
      const cells = elements.flatMap((label) => this.cells.get(label) ?? [])
      if (!isSolid) draft.addEdges({ name, number }, ends)
      for (const cell of cells) extendRuns(draft.surface({ name, number }).runs, cell)
      if (cells.length > 0 || (!isSolid && ends.length > 0) || draft.nodeSets.has(name)) continue
      if (!isSolid || ends.length > 0 || elements.length === 0) unused.push(name)
      else if (elements.length < draft.solidCount) draft.regions.push(name)
    }
    if (unused.length > 0)
      draft.notes.push(`Left out the groups that hold no part of a boundary: ${shortListOf(unused)}.`)
  }
}
