// Opens a mesh along lines inside it, so that they become boundaries with gas on both sides.
import { joinGroups, withLines } from './lines'
import { type Boundary, type Mesh, nextCorner, NO_SIDE, sideVertices, vertexCount, vertexPoint } from './mesh'
import { boundarySides, SideIndex } from './topology'

/** Each of the named lines becomes a boundary that holds the sides of both its faces. */
export function cutAlong(whole: Mesh, names: string[]): Mesh {
  const isNamed = ({ name }: Boundary): boolean => names.includes(name)
  const linesIn = ({ lines = [] }: Mesh): Boundary[] => lines.filter(isNamed)
  const mesh = withHalvedEdges(whole, loneFaces(whole, facesOf(whole, linesIn(whole))))

  const faces = facesOf(mesh, linesIn(mesh))
  const opposite = mesh.opposite.slice()
  for (const face of faces) opposite[face] = NO_SIDE
  const walls = linesIn(mesh).map((line) => ({ ...line, sides: Int32Array.from(facesOf(mesh, [line])) }))
  return withLines(
    { ...mesh, ...separateFans(mesh, faces, opposite), opposite, boundaries: joinGroups(mesh.boundaries, walls) },
    // Another line loses the edges that it shares with a wall.
    mesh.lines?.map((line) => ({ ...line, sides: line.sides.filter((side) => opposite[side] !== NO_SIDE) })),
  )
}

/** Both sides of every edge. */
function facesOf({ opposite }: Mesh, lines: Boundary[]): number[] {
  return [...new Set(lines.flatMap(({ sides }) => [...sides].flatMap((side) => [side, opposite[side]])))]
}

function outlineVertices({ cells, opposite }: Mesh): Set<number> {
  return new Set(boundarySides(opposite).map((side) => cells[side]))
}

/**
 * The cuts divide the cells around a vertex into fans, each of which starts at a face or on the outline. One fan keeps
 * the vertex, and the others get copies. A free tip has only one fan.
 */
function separateFans(mesh: Mesh, faces: number[], opposite: Int32Array): Pick<Mesh, 'points' | 'cells'> {
  const cells = mesh.cells.slice()
  const taken = outlineVertices(mesh)
  const copies: number[][] = []
  for (const face of faces) {
    const vertex = mesh.cells[face]
    if (taken.has(vertex)) {
      for (let corner = face; corner !== NO_SIDE; corner = opposite[nextCorner(nextCorner(corner))])
        cells[corner] = vertexCount(mesh) + copies.length
      copies.push(vertexPoint(mesh, vertex))
    }
    taken.add(vertex)
  }
  return { points: extended(mesh.points, copies), cells }
}

/** The faces of edges with two free tips. They would keep the same two vertices, and so be joined again when read. */
function loneFaces(mesh: Mesh, faces: number[]): number[] {
  const fans = new Map([...outlineVertices(mesh)].map((vertex) => [vertex, 1]))
  for (const face of faces) fans.set(mesh.cells[face], (fans.get(mesh.cells[face]) ?? 0) + 1)
  return faces.filter((face) => sideVertices(mesh, face).every((vertex) => fans.get(vertex) === 1))
}

/** Gives lone edges a vertex in the middle. Their cells have no side on the outline, so the boundaries stay as they are. */
function withHalvedEdges(mesh: Mesh, faces: number[]): Mesh {
  if (faces.length === 0) return mesh
  const cells = new Int32Array(mesh.cells.length + 3 * faces.length)
  cells.set(mesh.cells)
  const edges = faces.filter((face) => face < mesh.opposite[face])
  const middles = edges.map((edge) => {
    const [from, to] = sideVertices(mesh, edge).map((vertex) => vertexPoint(mesh, vertex))
    return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]
  })
  const successors = new Map<number, number[]>()
  edges
    .flatMap((edge) => [edge, mesh.opposite[edge]])
    .forEach((face, i) => {
      const middle = vertexCount(mesh) + (i >> 1)
      const [next, added] = [nextCorner(face), mesh.cells.length + 3 * i]
      cells.set([middle, cells[next], cells[nextCorner(next)]], added)
      cells[next] = middle
      successors.set(face, [face, added]).set(next, [added + 1])
    })
  const points = extended(mesh.points, middles)
  return withLines(
    { ...mesh, points, cells, opposite: new SideIndex(cells, points.length / 2).pairUp().opposite },
    mesh.lines?.map((line) => ({
      ...line,
      sides: Int32Array.from([...line.sides].flatMap((side) => successors.get(side) ?? side)),
    })),
  )
}

function extended(points: Float64Array, added: number[][]): Float64Array {
  const all = new Float64Array(points.length + 2 * added.length)
  all.set(points)
  all.set(added.flat(), points.length)
  return all
}
