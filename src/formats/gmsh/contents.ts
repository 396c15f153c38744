import { InputError } from '../../base/errors'
import type { MeshDraft } from '../../mesh/draft'
import type { Scanner } from '../scanner'
import type { Values } from './values'

export interface ElementType {
  /** 1 for a point, 2 for a line, 3 for a triangle, 4 for a quadrangle. Corners come first among the nodes. */
  corners: number
  nodes: number
}

/** By number of corners: Gmsh's element type numbers, each with its number of nodes. */
// prettier-ignore
const NODES_BY_TYPE: Record<number, Record<number, number>> = {
  1: { 15: 1 },
  2: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  3: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66,
       52: 18, 53: 21, 54: 24, 55: 27, 56: 30 },
  4: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121,
       57: 24, 58: 28, 59: 32, 60: 36, 61: 40 },
}

const ELEMENT_TYPES = new Map<number, ElementType>(
  Object.entries(NODES_BY_TYPE).flatMap(([corners, types]) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { corners: Number(corners), nodes }] as const),
  ),
)

function isVolumeType(type: number): boolean {
  const ranges = [
    [4, 7],
    [11, 14],
    [17, 19],
    [29, 33],
    [71, 75],
    [79, 83],
    [90, 132],
  ]
  return ranges.some(([first, last]) => type >= first && type <= last)
}

/** What the sections of a Gmsh file add up to. They may come in any order, so names are attached last. */
export class GmshContents {
  /** The names of physical curves, by number. */
  readonly curveNames = new Map<number, string>()
  /** The physical groups of each curve, and the pairs of curves that are periodic. */
  readonly groupsOfCurve = new Map<number, number[]>()
  readonly periodicCurves: number[][] = []
  private readonly edgesByGroup = new Map<number, number[]>()
  private readonly nodes: number[] = []

  constructor(
    readonly scanner: Scanner,
    readonly values: Values,
    readonly draft: MeshDraft,
  ) {}

  elementType(type: number): ElementType {
    const known = ELEMENT_TYPES.get(type)
    if (known) return known
    if (!isVolumeType(type)) this.scanner.fail(`element type ${type} is not a line, a triangle or a quadrangle`)
    return this.scanner.failVolume()
  }

  readPosition(label: number): void {
    const { values } = this
    this.draft.addNode(label, values.real('a coordinate'), values.real('a coordinate'), values.real('a coordinate'))
  }

  /** Reads an element's nodes, which end its record, and keeps it if it is a cell or a tagged edge. */
  readElement(label: number, type: ElementType, groups: number[], labelKind: 'integer' | 'size'): void {
    const { nodes } = this
    for (let i = 0; i < type.nodes; i++) nodes[i] = this.values[labelKind]('a node number')
    this.values.endRecord()
    if (type.corners > 2) this.draft.addCellByCorners(label, nodes, type.corners, type.nodes)
    else if (type.corners === 2) {
      // A group's sign gives a curve's direction, and 0 means no group.
      for (const group of groups.map(Math.abs).filter(Boolean)) {
        if (!this.edgesByGroup.has(group)) this.edgesByGroup.set(group, [])
        this.edgesByGroup.get(group)?.push(nodes[0], nodes[1])
      }
    }
  }

  finish(): MeshDraft {
    const { draft } = this
    if (draft.cellLabels.length === 0) {
      throw new InputError(
        'the file holds no triangles or quadrangles; Gmsh saves only what is in a physical group, ' +
          'so add a Physical Surface for the gas and mesh it in 2D.',
      )
    }
    const nameOf = (group: number): string => this.curveNames.get(Math.abs(group)) || String(Math.abs(group))
    for (const [number, ends] of [...this.edgesByGroup].sort(([a], [b]) => a - b))
      draft.addEdges(nameOf(number), ends, number)
    for (const curves of this.periodicCurves) {
      const [copies, originals] = curves.map((curve) => (this.groupsOfCurve.get(Math.abs(curve)) ?? []).map(nameOf))
      for (const copy of copies) for (const original of originals) draft.periodicPairs.push([original, copy])
    }
    return draft
  }
}
