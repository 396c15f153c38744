import type { MeshDraft } from '../../mesh/draft'

/** Each part numbers its nodes and elements on its own, so labels get their instance's multiple of this. */
export const INSTANCE_STRIDE = 2 ** 32

interface Element {
  nodes: number[]
  corners: number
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
  readonly surfaces: { name: string; members: Members; face?: number }[] = []
}

export interface Instance {
  part: Part
  offset: number
  /** Up to 3 numbers of a translation, then two points of an axis and an angle. */
  placement: number[][]
}

export function addInstance(draft: MeshDraft, self: Instance): void {
  const { part, offset, placement } = self
  for (let i = 0; i < part.nodes.length; i += 4)
    draft.addNode(offset + part.nodes[i], ...place(part.nodes.slice(i + 1, i + 4), placement))
  for (const [label, { nodes, corners }] of part.elements) {
    if (corners > 2)
      draft.addCellByCorners(
        label,
        nodes.map((node) => offset + node),
        corners,
      )
  }

  /** Line elements by their ends, and the given face of any other. */
  const edgesOf = (members: Members, face?: number): number[] =>
    members.flatMap(({ instance = self, label }) => {
      const { nodes = [], corners = 0 } = instance.part.elements.get(label) ?? {}
      const ends =
        corners === 2 ? [0, nodes.length - 1] : face !== undefined && face < corners ? [face, (face + 1) % corners] : []
      return ends.map((end) => instance.offset + nodes[end])
    })
  for (const { name, members, face } of part.surfaces) draft.addEdges(name, edgesOf(members, face))
  for (const { name, members } of part.sets.elset.values()) draft.addEdges(name, edgesOf(members))
  for (const { name, members } of part.sets.nset.values()) {
    const set = draft.nodeSet(name)
    for (const { instance = self, label } of members) set.push(instance.offset + label)
  }
}

/** Translates a point, and then turns it about an axis, by Rodrigues' formula. */
function place(point: number[], [shift = [], turn = []]: number[][]): [number, number, number] {
  const [x, y, z] = point.map((value, k) => value + (shift[k] ?? 0))
  if (turn.length < 7) return [x, y, z]
  const length = Math.hypot(turn[3] - turn[0], turn[4] - turn[1], turn[5] - turn[2])
  const axis = [0, 1, 2].map((k) => (turn[3 + k] - turn[k]) / length)
  const arm = [x - turn[0], y - turn[1], z - turn[2]]
  const along = axis.reduce((sum, component, k) => sum + component * arm[k], 0)
  const [cos, sin] = [Math.cos((turn[6] * Math.PI) / 180), Math.sin((turn[6] * Math.PI) / 180)]
  const across = (k: number): number => axis[(k + 1) % 3] * arm[(k + 2) % 3] - axis[(k + 2) % 3] * arm[(k + 1) % 3]
  const turned = (k: number): number => turn[k] + arm[k] * cos + across(k) * sin + axis[k] * along * (1 - cos)
  return [turned(0), turned(1), turned(2)]
}
