// A state on one mesh, as a flow that another mesh can sample. The two may draw a curved boundary with different chords.
import Flatbush from 'flatbush'
import { type Location, locatorOf } from '../mesh/locate'
import { type Mesh, nextCorner, sideVertices, vertexPoint } from '../mesh/mesh'
import { distanceToEdge, type Point } from '../mesh/mesher/shapes'
import { curvaturesAlong } from '../solver/curved-walls'
import { CellSampler } from '../solver/elements/sampler'
import type { Space, State } from '../solver/elements/space'
import type { Gas, Primitive } from '../solver/gas'

/** A point lies between a chord and its curve if it is within this many of the curve's estimated bulges. */
const BULGES = 2

export interface StoredSolution {
  space: Space
  gas: Gas
  state: State
}

interface Edge {
  side: number
  from: Point
  to: Point
  length: number
  /** How far the true boundary may be from the edge. */
  doubt: number
}

/** The edges of a 2D mesh's boundary. */
class Outline {
  private readonly edges: Edge[]
  private readonly index: Flatbush

  constructor(mesh: Mesh) {
    const sides = [...new Set(mesh.boundaries.flatMap((boundary) => [...boundary.sides]))]
    const curvatures = curvaturesAlong(mesh, sides)
    this.edges = sides.map((side) => {
      const [from, to] = sideVertices(mesh, side).map((vertex) => vertexPoint(mesh, vertex) as Point)
      const length = Math.hypot(to[0] - from[0], to[1] - from[1])
      return { side, from, to, length, doubt: (BULGES * Math.abs(curvatures.get(side) ?? 0) * length ** 2) / 8 }
    })
    this.index = new Flatbush(sides.length)
    for (const { from, to } of this.edges)
      this.index.add(
        Math.min(from[0], to[0]),
        Math.min(from[1], to[1]),
        Math.max(from[0], to[0]),
        Math.max(from[1], to[1]),
      )
    this.index.finish()
  }

  nearest(point: Point): { edge: Edge; gap: number } {
    const gapTo = (i: number): number => distanceToEdge(point, this.edges[i].from, this.edges[i].to)
    // The nearest box need not hold the nearest edge, but it bounds the search.
    const [first] = this.index.neighbors(...point, 1)
    const candidates = [first, ...this.index.neighbors(...point, Infinity, gapTo(first))]
    const best = candidates.reduce((a, b) => (gapTo(b) < gapTo(a) ? b : a))
    return { edge: this.edges[best], gap: gapTo(best) }
  }
}

function placeOn({ side, from, to, length }: Edge, [x, y]: Point): Location {
  const along = ((x - from[0]) * (to[0] - from[0]) + (y - from[1]) * (to[1] - from[1])) / length ** 2
  const barycentric = [0, 0, 0]
  barycentric[nextCorner(side) % 3] = Math.max(0, Math.min(1, along))
  barycentric[side % 3] = 1 - barycentric[nextCorner(side) % 3]
  return { cell: Math.floor(side / 3), barycentric }
}

export class StoredFlow {
  private readonly sampler: CellSampler
  private outlines?: Outline[]

  constructor(
    private readonly solution: StoredSolution,
    private readonly target: Mesh,
  ) {
    this.sampler = new CellSampler(solution.space, solution.gas)
  }

  /** Writes the gas at a point of the target mesh, and returns whether there is any. `slack` is in boundary edges. */
  sample(x: number, y: number, out: Primitive, slack = 0): boolean {
    const location = locatorOf(this.solution.space.mesh).locate(x, y) ?? this.onOutline([x, y], slack)
    if (!location) return false
    this.sampler.load(this.solution.state, location.cell)
    this.sampler.atPlace(location.barycentric, out)
    return true
  }

  private onOutline(point: Point, slack: number): Location | undefined {
    if (this.target.dimension === 1) return undefined
    this.outlines ??= [this.solution.space.mesh, this.target].map((mesh) => new Outline(mesh))
    const [own, other] = this.outlines.map((outline) => outline.nearest(point))
    const reach = ({ length, doubt }: Edge): number => doubt + slack * length
    const otherReach = other.gap <= reach(other.edge) ? reach(other.edge) : 0
    return own.gap <= reach(own.edge) + otherReach ? placeOn(own.edge, point) : undefined
  }
}
