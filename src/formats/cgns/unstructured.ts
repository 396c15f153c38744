import { InputError } from '../../base/errors'
import { quote } from '../../base/wording'
import { edgesOf, extendRuns, type Grouping, type MeshDraft } from '../../mesh/draft'
import { notOneCellThick } from '../../mesh/repair/slab'
import { elementTypes } from '../element-types'
import type { TreeNode } from '../folder'
import { freeSides, sidesOfCell } from '../sides'
import { childNamed, childrenOf } from './tree'

const [MIXED, NGON, NFACE, LAST_TYPE] = [20, 22, 23, 56]

/** By number of corners: CGNS's element types, each with its number of nodes. Corners come first. */
// prettier-ignore
const NODES_BY_TYPE: Record<number, Record<number, number>> = {
  1: { 2: 1 },
  2: { 3: 2, 4: 3, 24: 4, 40: 5 },
  3: { 5: 3, 6: 6, 25: 9, 26: 10, 41: 12, 42: 15 },
  4: { 7: 4, 8: 8, 9: 9, 27: 12, 28: 16, 43: 16, 44: 25 },
  6: { 14: 6, 15: 15, 16: 18, 34: 24, 35: 38, 36: 40, 51: 33, 52: 66, 53: 75 },
  8: { 17: 8, 18: 20, 19: 27, 37: 32, 38: 56, 39: 64, 54: 44, 55: 98, 56: 125 },
}
const SHAPES = elementTypes(NODES_BY_TYPE)

/** The elements of an unstructured zone, whose nodes have been added after `offset` others. */
export class Elements {
  /** The labels of each section's elements, by its name. */
  readonly sections: { name: string; labels: number[] }[] = []
  /** By label: a line's two ends, and where a triangle or a quadrangle is among the draft's cells. */
  private readonly lines = new Map<number, number[]>()
  private readonly positions = new Map<number, number>()
  private readonly cells: number[][] = []
  private readonly solids: number[][] = []
  private isSolid = false

  constructor(
    private readonly draft: MeshDraft,
    zone: TreeNode,
    private readonly offset: number,
  ) {
    for (const section of childrenOf(zone, 'Elements_t')) this.readSection(section, zone.values[0])
  }

  /** Makes a boundary of those of these elements that are sides of cells. Returns whether any is. */
  addByLabels(grouping: Grouping, labels: number[]): boolean {
    const { draft } = this
    const ends = this.isSolid ? [] : labels.flatMap((label) => this.lines.get(label) ?? [])
    const faces = this.isSolid ? labels.flatMap((label) => this.positions.get(label) ?? []) : []
    draft.addEdges(grouping, ends)
    for (const position of faces) extendRuns(draft.surface(grouping).runs, position)
    return ends.length + faces.length > 0
  }

  /** The sides on the outline that have all their corners among these points. */
  sidesWithin(points: Float64Array): number[][] {
    const members = new Set(points.map((point) => point + this.offset))
    const isMember = (node: number): boolean => members.has(node)
    const sidesOf = (nodes: number[]): number[][] => (this.isSolid ? sidesOfCell(nodes, nodes.length) : edgesOf(nodes))
    const near = (this.isSolid ? this.solids : this.cells).filter((nodes) => nodes.some(isMember))
    return [...freeSides(near.flatMap(sidesOf).filter((side) => side.every(isMember))).values()]
  }

  private readSection(section: TreeNode, pointCount: number): void {
    const { draft } = this
    const damaged = (): InputError =>
      new InputError(`the elements of ${quote(section.name)} do not fit their counts; export the mesh again.`)
    const [kind] = section.values
    const [first, last] = childNamed(section, 'ElementRange')?.values ?? []
    const list = childNamed(section, 'ElementConnectivity')?.values ?? new Float64Array()
    // Until version 4, each polygon started with its number of corners.
    const starts = childNamed(section, 'ElementStartOffset')?.values
    if (!Number.isSafeInteger(last - first) || last - first >= list.length) throw damaged()
    const labels = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i)
    this.sections.push({ name: section.name, labels })
    this.isSolid ||= kind === NFACE
    if (kind === NFACE) return void (draft.solidCount += labels.length)

    let at = 0
    labels.forEach((label, i) => {
      const type = kind === MIXED ? list[at++] : kind
      const count = type !== NGON ? SHAPES.get(type)?.nodes : starts ? starts[i + 1] - starts[i] : list[at++]
      if (count === undefined && type > 1 && type <= LAST_TYPE && type !== MIXED) throw notOneCellThick()
      if (count === undefined || !(count > 0 && at + count <= list.length)) throw damaged()
      const corners = SHAPES.get(type)?.corners ?? count
      const nodes = Array.from(list.subarray(at, at + corners), (point) => point + this.offset)
      if (nodes.some((node) => !(node > this.offset && node <= this.offset + pointCount))) throw damaged()
      at += count
      if (corners === 2) this.lines.set(label, nodes)
      else if (type !== NGON && corners > 4) {
        this.isSolid = true
        this.solids.push(nodes)
        draft.addSolid(label, nodes, corners, count)
      } else if (corners > 2) {
        if (corners <= 4) this.positions.set(label, draft.cellLabels.length)
        this.cells.push(nodes)
        draft.addPolygon(label, nodes)
        if (count > corners) draft.higherOrderCells++
      }
    })
    if (at !== list.length) throw damaged()
  }
}
