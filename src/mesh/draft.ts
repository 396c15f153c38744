import { InputError } from '../base/errors'
import { MOST_CELLS, MOST_ELEMENTS, MOST_NODES } from '../base/limits'
import { NumberList } from '../base/number-list'
import { formatCount } from '../base/wording'

function tooLarge(): InputError {
  return new InputError(
    `the mesh has more than the ${formatCount(MOST_CELLS)} triangles or ${formatCount(MOST_NODES)} nodes that can be read; make it coarser.`,
  )
}

/** Refuses a mesh that is too large by what its header announces, before any of that is read. */
export function checkAnnounced(count: number, what: string): void {
  const most = /^(elements|cells|triangles)$/.test(what)
    ? MOST_ELEMENTS
    : /^(nodes|points|vertices)$/.test(what)
      ? MOST_NODES
      : Infinity
  if (count > most) throw tooLarge()
}

/** Edges that a file groups under a name or a number. */
export interface EdgeGroup {
  name: string
  number?: number
  /** Two node labels for each edge. */
  ends: number[]
}

/** What a reader found in a file, unchecked. Nodes and cells go by the labels that the file gives them. */
export class MeshDraft {
  readonly nodeLabels = new NumberList()
  /** x, y and z of each node. */
  readonly coordinates = new NumberList()
  readonly cellLabels = new NumberList()
  /** Four node labels for each cell. A triangle repeats its last. */
  readonly corners = new NumberList()
  readonly groups: EdgeGroup[] = []
  /** Named nodes are no boundaries, for they say nothing sure about the edges between them. They can name pieces. */
  readonly nodeSets = new Map<string, number[]>()
  /** Groups that the file says are periodic copies of one another. */
  readonly periodicPairs: [string, string][] = []
  higherOrderCells = 0
  /** False if the file gives its cells no direction, so that turning them is no repair. */
  isOriented = true

  private triangles = 0

  constructor(readonly format: string) {}

  addNode(label: number, x: number, y: number, z: number): void {
    if (this.nodeLabels.length === MOST_NODES) throw tooLarge()
    this.nodeLabels.push(label)
    this.coordinates.push(x)
    this.coordinates.push(y)
    this.coordinates.push(z)
  }

  addCell(label: number, a: number, b: number, c: number, d = c): void {
    if ((this.triangles += d === c ? 1 : 2) > MOST_CELLS) throw tooLarge()
    this.cellLabels.push(label)
    this.corners.push(a)
    this.corners.push(b)
    this.corners.push(c)
    this.corners.push(d)
  }

  /** Every format lists a cell's corners before its other nodes. */
  addCellByCorners(label: number, nodes: number[], corners: number, nodeCount = nodes.length): void {
    this.addCell(label, nodes[0], nodes[1], nodes[2], nodes[corners - 1])
    if (nodeCount > corners) this.higherOrderCells++
  }

  /** The group of this name, made if it is new. */
  group(name: string, number?: number): EdgeGroup {
    const known = this.groups.find((group) => group.name === name)
    if (known) return known
    const group = { name, number, ends: [] }
    this.groups.push(group)
    return group
  }

  addEdges(name: string, ends: number[], number?: number): void {
    if (ends.length === 0) return
    const group = this.group(name, number)
    group.ends = group.ends.concat(ends)
  }

  /** For formats that number their boundaries, where 0 means none. */
  addNumberedEdge(from: number, to: number, number: number): void {
    if (number !== 0) this.group(String(number), number).ends.push(from, to)
  }

  nodeSet(name: string): number[] {
    const labels = this.nodeSets.get(name) ?? []
    this.nodeSets.set(name, labels)
    return labels
  }
}
