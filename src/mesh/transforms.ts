// What a case can do to its mesh. Each returns a new mesh.
import { chainsOf } from './chains'
import { intervalMesh } from './generators'
import { withLines } from './lines'
import { type Boundary, type Mesh, nextCorner, NO_SIDE } from './mesh'
import { SideIndex } from './topology'

export function scaled(mesh: Mesh, factor: number): Mesh {
  return { ...mesh, points: mesh.points.map((coordinate) => coordinate * factor) }
}

/** Cuts every interval in two, and every triangle into four. New points lie on the old edges, and a cell's parts follow one another. */
export function refined(mesh: Mesh): Mesh {
  return mesh.dimension === 1 ? halved(mesh) : quartered(mesh)
}

function halved({ points, cells, boundaries }: Mesh): Mesh {
  const fine = intervalMesh([points[0], points[points.length - 1]], cells.length)
  const moved = (side: number): number => (side === 0 ? 0 : 2 * side + 1)
  return { ...fine, boundaries: boundaries.map((boundary) => ({ ...boundary, sides: boundary.sides.map(moved) })) }
}

function quartered({ points, cells, opposite, boundaries, lines }: Mesh): Mesh {
  const middleOf = new Int32Array(cells.length)
  let vertexCount = points.length / 2
  opposite.forEach(
    (other, side) => (middleOf[side] = other !== NO_SIDE && other < side ? middleOf[other] : vertexCount++),
  )
  const finePoints = new Float64Array(2 * vertexCount)
  finePoints.set(points)

  const fineCells = new Int32Array(4 * cells.length)
  for (let side = 0; side < cells.length; side++) {
    const next = nextCorner(side)
    for (const axis of [0, 1])
      finePoints[2 * middleOf[side] + axis] = (points[2 * cells[side] + axis] + points[2 * cells[next] + axis]) / 2
    const first = 12 * Math.floor(side / 3)
    fineCells.set([cells[side], middleOf[side], middleOf[nextCorner(next)]], first + 3 * (side % 3))
    fineCells[first + 9 + (side % 3)] = middleOf[side]
  }

  const index = new SideIndex(fineCells, vertexCount)
  const halves = (side: number): number[] => [
    index.find(cells[side], middleOf[side]),
    index.find(middleOf[side], cells[nextCorner(side)]),
  ]
  const finer = (group: Boundary): Boundary => ({ ...group, sides: Int32Array.from([...group.sides].flatMap(halves)) })
  return withLines(
    {
      dimension: 2,
      points: finePoints,
      cells: fineCells,
      opposite: index.pairUp().opposite,
      boundaries: boundaries.map(finer),
    },
    lines?.map(finer),
  )
}

/** Where the outline turns by more than this, it has a corner. Gentle bends count too, if both sides are straight. */
const [CORNER, BEND] = [40, 2].map((degrees) => (degrees * Math.PI) / 180)

/**
 * Replaces a boundary by its pieces: first any that `named` lists, such as a file's node sets, and then the runs from
 * corner to corner, as NAME-1, NAME-2 and so on.
 */
export function split(mesh: Mesh, whole: Boundary, named: Boundary[] = []): Mesh {
  const left = new Set(whole.sides)
  const taken = new Set(mesh.boundaries.map(({ name }) => name))
  // The smallest set says most about an edge. One that covers everything says nothing.
  const known = [...named]
    .filter(({ name, sides }) => !taken.has(name) && !whole.sides.every(Set.prototype.has, new Set(sides)))
    .sort((a, b) => a.sides.length - b.sides.length)
    .map(({ name, sides }) => ({ name, sides: sides.filter((side) => left.delete(side)) }))
    .filter(({ sides }) => sides.length > 0)

  const heading = (side: number): number => {
    const [from, to] = [2 * mesh.cells[side], 2 * mesh.cells[nextCorner(side)]]
    return Math.atan2(mesh.points[to + 1] - mesh.points[from + 1], mesh.points[to] - mesh.points[from])
  }
  const turnAfter = new Map<number, number>()
  const turnBefore = new Map<number, number>()
  chainsOf(mesh, [...left], (side, next) => {
    const turn = Math.abs(Math.atan2(Math.sin(heading(next) - heading(side)), Math.cos(heading(next) - heading(side))))
    turnAfter.set(side, turn)
    turnBefore.set(next, turn)
    return false
  })
  const isCorner = (side: number, next: number): boolean => {
    const turn = turnAfter.get(side) ?? 0
    return turn > CORNER || (turn > BEND && Math.max(turnBefore.get(side) ?? 0, turnAfter.get(next) ?? 0) < turn / 20)
  }
  const pieces = chainsOf(mesh, [...left], isCorner).map((chain, i) => ({
    name: `${whole.name}-${i + 1}`,
    sides: Int32Array.from(chain),
  }))
  return {
    ...mesh,
    boundaries: mesh.boundaries.flatMap((boundary) => (boundary === whole ? [...known, ...pieces] : [boundary])),
  }
}

/** Boundaries that end up with the same name become one, and so do lines. */
export function renamed(mesh: Mesh, newNames: Map<string, string>): Mesh {
  const [boundaries, lines] = [mesh.boundaries, mesh.lines ?? []].map((groups) => renamedGroups(groups, newNames))
  return withLines({ ...mesh, boundaries }, lines)
}

function renamedGroups(groups: Boundary[], newNames: Map<string, string>): Boundary[] {
  const byName = new Map<string, Boundary>()
  for (const group of groups) {
    const name = newNames.get(group.name) ?? group.name
    const twin = byName.get(name)
    byName.set(
      name,
      twin ? { name, sides: Int32Array.from(new Set([...twin.sides, ...group.sides])) } : { ...group, name },
    )
  }
  return [...byName.values()]
}
