import { shortListOf } from '../../base/wording'
import { extendRuns, type MeshDraft } from '../../mesh/draft'
import { freeSides, keyOfSide, sidesOfCell } from '../sides'
import type { Placement } from './placement'

/** Each part numbers its nodes and elements on its own, so labels get their instance's multiple of this. */
export const INSTANCE_STRIDE = 2 ** 32

interface Element {
  nodes: number[]
  corners: number
  /** Of a triangle or a quadrangle: how many of those come before it in its part. */
  rank?: number
}

/** A set's members, as labels of the part that it is in or, for an assembly's set, with their instance. */
export type Members = { instance?: Instance; label: number }[]

export class Part {
  readonly nodes: number[] = []
  readonly elements = new Map<number, Element>()
  /** By name in lower case, since Abaqus ignores case. */
  readonly sets = {
    nset: new Map<string, { name: string; members: Members }>(),
    elset: new Map<string, { name: string; members: Members }>(),
  }
  /** A line of a surface. Its set may be defined after it. */
  readonly surfaces: { name: string; members(): Members; face: string }[] = []
  private free?: Map<string, number[]>
  private cellCount = 0

  addElement(label: number, nodes: number[], corners: number): void {
    this.elements.set(label, { nodes, corners, rank: corners === 3 || corners === 4 ? this.cellCount++ : undefined })
  }

  /** An element's side of this name, such as S2. With no name, those of its sides that no other element has. */
  sidesOf(label: number, face: string): number[][] {
    const { nodes = [], corners = 0 } = this.elements.get(label) ?? {}
    if (corners === 2) return [[nodes[0], nodes[nodes.length - 1]]]
    const sides = sidesOfCell(nodes, corners)
    const number = Number(/^[SE](\d)$/i.exec(face)?.[1])
    if (!/^(EDGE)?$/i.test(face)) return sides.slice(number - 1, number)
    const free = (this.free ??= freeSides(
      [...this.elements.values()].flatMap((each) => (each.corners > 2 ? sidesOfCell(each.nodes, each.corners) : [])),
    ))
    return sides.filter((side) => free.has(keyOfSide(side)))
  }
}

export interface Instance {
  part: Part
  offset: number
  place: Placement
}

/** Gmsh gives each curve and surface a set of its own as well as its physical name, and Abaqus/CAE starts its own with "_". */
const MACHINE_MADE = /^((Line|Surface|Volume)\d+$|_)/

/** `ties` has the names, in lower case, of the surfaces that the file joins. */
export function addInstances(draft: MeshDraft, instances: Instance[], ties: Set<string>): void {
  const firstCells = new Map(instances.map((instance) => [instance, addElements(draft, instance)]))
  const unused = new Set<string>()
  for (const self of instances) {
    const { surfaces, sets } = self.part
    const sidesOf = (members: Members, face: string): number[][] =>
      members.flatMap(({ instance = self, label }) =>
        instance.part.sidesOf(label, face).map((side) => side.map((node) => instance.offset + node)),
      )
    for (const { name, members, face } of surfaces) {
      const sides = sidesOf(members(), face)
      if (sides.length === 0) unused.add(name)
      draft.addSides({ name, isFallback: ties.has(name.toLowerCase()) }, sides)
    }
    for (const { name, members } of sets.elset.values()) {
      const [lines, runs]: [Members, number[]] = [[], []]
      let solids = 0
      for (const member of members) {
        const { instance = self, label } = member
        const { corners = 0, rank } = instance.part.elements.get(label) ?? {}
        if (rank !== undefined) extendRuns(runs, (firstCells.get(instance) ?? 0) + rank)
        else if (corners === 2) lines.push(member)
        else if (corners > 4) solids++
      }
      draft.addSides({ name }, sidesOf(lines, ''))
      if (MACHINE_MADE.test(name)) continue
      const surface = runs.length > 0 ? draft.surface({ name }) : undefined
      if (surface) surface.runs = surface.runs.concat(runs)
      if (solids > 0 && solids < self.part.elements.size && solids < draft.solidCount && !draft.regions.includes(name))
        draft.regions.push(name)
    }
    for (const { name, members } of sets.nset.values()) {
      const set = draft.nodeSet(name)
      for (const { instance = self, label } of members) set.push(instance.offset + label)
    }
  }
  const named = draft.groups.filter(({ name }) => !/^Line\d+$/.test(name))
  if (named.length > 0) draft.groups.splice(0, Infinity, ...named)
  const lost = [...unused].filter(
    (name) => !draft.surfaces.has(name) && !draft.groups.some((group) => group.name === name),
  )
  if (lost.length > 0) draft.notes.push(`Left out the surfaces that have no edge of the mesh: ${shortListOf(lost)}.`)
}

/** Returns where its triangles and quadrangles start among the draft's cells. */
function addElements(draft: MeshDraft, { part, offset, place }: Instance): number {
  const [listed, firstCell] = [part.nodes, draft.cellLabels.length]
  for (let i = 0; i < listed.length; i += 4)
    draft.addNode(offset + listed[i], ...place([listed[i + 1], listed[i + 2], listed[i + 3]]))
  for (const [label, { nodes, corners }] of part.elements) {
    const own = offset === 0 ? nodes : nodes.map((node) => offset + node)
    if (corners > 4) draft.addSolid(label, own, corners)
    else if (corners > 2) draft.addCellByCorners(label, own, corners)
  }
  return firstCell
}
