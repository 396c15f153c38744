import { InputError } from '../../base/errors'
import { entryOf } from '../../base/groups'
import { shortListOf } from '../../base/wording'
import { extendRuns, type MeshDraft } from '../../mesh/draft'
import { type ElementType, elementTypes } from '../element-types'
import type { Scanner } from '../scanner'
import type { Values } from './values'

/** By number of corners: Gmsh's element type numbers, each with its number of nodes. */
// prettier-ignore
const NODES_BY_TYPE: Record<number, Record<number, number>> = {
  1: { 15: 1 },
  2: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  3: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66,
       52: 18, 53: 21, 54: 24, 55: 27, 56: 30 },
  4: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121,
       57: 24, 58: 28, 59: 32, 60: 36, 61: 40 },
  6: { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75 },
  8: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 },
}

const ELEMENT_TYPES = elementTypes(NODES_BY_TYPE)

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
  /** Each by dimension: the names of physical groups, the groups of each entity, and the pairs that are periodic. */
  readonly names = [0, 1, 2, 3].map(() => new Map<number, string>())
  readonly groupsOfEntity = [0, 1, 2, 3].map(() => new Map<number, number[]>())
  readonly periodicLinks: [dimension: number, copy: number, original: number][] = []
  /** By physical group: the ends of its edges, and the runs of its cells. */
  private readonly edgesByGroup = new Map<number, number[]>()
  private readonly runsByGroup = new Map<number, number[]>()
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

  /** Reads an element's nodes, which end its record. */
  readElement(label: number, type: ElementType, groups: number[], labelKind: 'integer' | 'size'): void {
    const { nodes, draft } = this
    for (let i = 0; i < type.nodes; i++) nodes[i] = this.values[labelKind]('a node number')
    this.values.endRecord()
    if (type.corners > 4) return draft.addSolid(label, nodes, type.corners, type.nodes)
    // A group's sign gives an entity's direction, and 0 means no group.
    for (const group of groups) {
      if (group === 0 || type.corners === 1) continue
      if (type.corners === 2) entryOf(this.edgesByGroup, Math.abs(group)).push(nodes[0], nodes[1])
      else extendRuns(entryOf(this.runsByGroup, Math.abs(group)), draft.cellLabels.length)
    }
    if (type.corners > 2) draft.addCellByCorners(label, nodes, type.corners, type.nodes)
  }

  finish(): MeshDraft {
    const { draft } = this
    if (draft.cellLabels.length + draft.solidCount === 0) {
      throw new InputError(
        'the file holds no triangles or quadrangles; Gmsh saves only what is in a physical group, ' +
          'so add a Physical Surface for the gas and mesh it in 2D.',
      )
    }
    // The boundaries of a mesh that is one cell thick are surfaces.
    const dimension = draft.solidCount > 0 ? 2 : 1
    const nameOf = (group: number, of = dimension): string =>
      this.names[of].get(Math.abs(group)) || String(Math.abs(group))
    const inOrder = (groups: Map<number, number[]>): [number, number[]][] => [...groups].sort(([a], [b]) => a - b)
    for (const [number, ends] of inOrder(this.edgesByGroup)) draft.addEdges({ name: nameOf(number, 1), number }, ends)
    for (const [number, runs] of inOrder(this.runsByGroup)) {
      const surface = draft.surface({ name: nameOf(number, 2), number })
      surface.runs = surface.runs.concat(runs)
    }
    for (const [of, ...entities] of this.periodicLinks) {
      const [copies, originals] = entities.map((entity) => this.groupsOfEntity[dimension].get(Math.abs(entity)) ?? [])
      if (of === dimension)
        for (const copy of copies)
          for (const original of originals) draft.periodicPairs.push([nameOf(original), nameOf(copy)])
    }
    this.noteUnusedNames(dimension)
    return draft
  }

  private noteUnusedNames(dimension: number): void {
    const { draft, names } = this
    const filled = dimension === 1 ? this.edgesByGroup : this.runsByGroup
    const empty = [...names[dimension]].filter(([number]) => !filled.has(number)).map(([, name]) => name)
    if (empty.length > 0) {
      draft.notes.push(
        `The file names ${shortListOf(empty)}, but tags no element so. Gmsh drops the tags when it saves all elements ` +
          'in version 2.2: save the mesh without -save_all, or as version 4.1.',
      )
    }
    const lower = names.slice(0, dimension).flatMap((each) => [...each.values()])
    const kinds = dimension === 1 ? 'points' : 'points and curves'
    if (lower.length > 0) draft.notes.push(`Physical ${kinds} are not boundaries here: ${shortListOf(lower)}.`)
    if (names[3].size > 1) for (const name of names[3].values()) draft.regions.push(name)
  }
}
