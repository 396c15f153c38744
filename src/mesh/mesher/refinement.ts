// Ruppert's Delaunay refinement, in rounds: each adds as many points as could have been added one after another.
import { distanceBetween, nextCorner, NO_SIDE, signedArea } from '../mesh'
import { smallestAngle } from '../quality'
import type { Track } from './boundary'
import { type Point, turnAt } from './shapes'
import { type Segment, triangulate, type Triangulation } from './triangulation'

/** In degrees. */
const LEAST_ANGLE = 26
/** A triangle is too large when its circumradius exceeds this many sizes. Edges then average about one size. */
const LARGEST_RADIUS = 0.74
/** In a corner of the region that is sharper than this, thin triangles cannot be avoided. */
const SHARP_CORNER = Math.PI / 3

interface Circle {
  x: number
  y: number
  radius: number
}

export class Refinement {
  readonly points: number[] = []
  readonly segments: Segment[] = []
  triangulation: Triangulation
  /** The wanted edge length at each point. */
  private readonly sizes: number[] = []
  /** For each point on the boundary, the tracks that it lies on. */
  private readonly tracksAt = new Map<number, Track[]>()
  /** The two tracks of each sharp corner, by its point. */
  private readonly sharpCorners = new Map<number, [Track, Track]>()

  constructor(
    loops: Track[][],
    private readonly largest: number,
    private readonly grading: number,
  ) {
    for (const loop of loops) this.addLoop(loop)
    this.triangulation = triangulate(this.points, this.segments)
  }

  /** One round. False when no triangle is too large or too thin any more. */
  refine(): boolean {
    const { cells } = this.triangulation
    const circles = Array.from({ length: cells.length / 3 }, (_, cell) => this.circumcircle(cell))
    const faulty = circles.flatMap((circle, cell) => (this.isFaulty(cell, circle) ? [cell] : []))
    if (faulty.length === 0) return false
    const isGone = new Uint8Array(circles.length)
    const toSplit = new Set<Segment>()

    for (const cell of faulty.sort((a, b) => circles[b].radius - circles[a].radius)) {
      if (isGone[cell]) continue
      const { x, y } = circles[cell]
      const { cavity, crowded } = this.cavityOf(cell, x, y, circles)
      for (const segment of crowded) toSplit.add(segment)
      if (crowded.length > 0) continue
      for (const member of cavity) isGone[member] = 1
      this.addPoint([x, y], this.sizeAt(x, y, cavity))
    }
    for (const segment of toSplit) this.split(segment)
    this.triangulation = triangulate(this.points, this.segments)
    return true
  }

  /** Moves each inner point to the middle of its neighbours, unless that makes a poor triangle poorer. */
  smooth(): void {
    const { points } = this
    const { cells } = this.triangulation
    const corners = Array.from(this.sizes, (): number[] => [])
    cells.forEach((vertex, corner) => corners[vertex].push(corner))
    corners.forEach((around, vertex) => {
      if (this.tracksAt.has(vertex) || around.length === 0) return
      const worst = (): number =>
        Math.min(
          ...around.map((corner) =>
            smallestAngle(points, vertex, cells[nextCorner(corner)], cells[nextCorner(nextCorner(corner))]),
          ),
        )
      const [before, old] = [worst(), points.slice(2 * vertex, 2 * vertex + 2)]
      for (const axis of [0, 1])
        points[2 * vertex + axis] =
          around.reduce((sum, corner) => sum + points[2 * cells[nextCorner(corner)] + axis], 0) / around.length
      if (!(worst() >= Math.min(before, 40))) [points[2 * vertex], points[2 * vertex + 1]] = old
    })
    this.triangulation = triangulate(points, this.segments)
  }

  /** After smoothing, only thin triangles are worth new points. */
  ignoreSizes(): void {
    this.sizes.fill(Infinity)
  }

  private addPoint([x, y]: Point, size: number): number {
    this.points.push(x, y)
    return this.sizes.push(size) - 1
  }

  private addLoop(loop: Track[]): void {
    const first = this.sizes.length
    loop.forEach((track, k) => {
      const previous = loop[(k + loop.length - 1) % loop.length]
      const stops = track.divide()
      const [a, b, c] = [previous.points[previous.points.length - 2], track.points[0], track.points[1]]
      if (signedArea([...a, ...b, ...c], 0, 1, 2) >= 0 && turnAt(a, b, c) > Math.PI - SHARP_CORNER)
        this.sharpCorners.set(this.sizes.length, [previous, track])
      stops.slice(0, -1).forEach(({ place, size }, i) => {
        const from = this.addPoint(i === 0 ? b : track.pointAt(place), size)
        this.tracksAt.set(from, i === 0 ? [previous, track] : [track])
        this.segments.push({ from, to: from + 1, track, start: place, end: stops[i + 1].place })
      })
    })
    this.segments[this.segments.length - 1].to = first
  }

  private circumcircle(cell: number): Circle {
    const { points } = this
    const { cells } = this.triangulation
    const [a, b, c] = [2 * cells[3 * cell], 2 * cells[3 * cell + 1], 2 * cells[3 * cell + 2]]
    const [bx, by, cx, cy] = [
      points[b] - points[a],
      points[b + 1] - points[a + 1],
      points[c] - points[a],
      points[c + 1] - points[a + 1],
    ]
    const scale = 0.5 / (bx * cy - by * cx)
    const x = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) * scale
    const y = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) * scale
    return { x: points[a] + x, y: points[a + 1] + y, radius: Math.sqrt(x * x + y * y) }
  }

  private isFaulty(cell: number, { radius }: Circle): boolean {
    const { points, sizes } = this
    const [a, b, c] = this.triangulation.cells.subarray(3 * cell, 3 * cell + 3)
    if (radius > (LARGEST_RADIUS * (sizes[a] + sizes[b] + sizes[c])) / 3) return true
    if (smallestAngle(points, a, b, c) >= LEAST_ANGLE) return false
    const [[from, to]] = [
      [a, b],
      [b, c],
      [c, a],
    ].sort(([p, q], [r, s]) => distanceBetween(points, p, q) - distanceBetween(points, r, s))
    return !this.spansSharpCorner(from, to)
  }

  /** Whether an edge joins the two sides of a sharp corner at the same distance from it. Refining there would never end. */
  private spansSharpCorner(from: number, to: number): boolean {
    const liesOn = (point: number, track: Track): boolean => this.tracksAt.get(point)?.includes(track) === true
    return [...this.sharpCorners].some(
      ([corner, [first, second]]) =>
        ((liesOn(from, first) && liesOn(to, second)) || (liesOn(from, second) && liesOn(to, first))) &&
        Math.abs(Math.log(distanceBetween(this.points, corner, from) / distanceBetween(this.points, corner, to))) < 0.3,
    )
  }

  /** The triangles that a point would replace, and the segments that it lies beyond or too close to. */
  private cavityOf(start: number, x: number, y: number, circles: Circle[]): { cavity: number[]; crowded: Segment[] } {
    const { points } = this
    const { opposite, segmentOn } = this.triangulation
    const [cavity, crowded] = [[start], [] as Segment[]]
    for (const cell of cavity) {
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        const segment = opposite[side] === NO_SIDE ? segmentOn.get(side) : undefined
        if (segment) {
          const [ax, ay, bx, by] = [
            points[2 * segment.from] - x,
            points[2 * segment.from + 1] - y,
            points[2 * segment.to] - x,
            points[2 * segment.to + 1] - y,
          ]
          const [along, across] = [ax * bx + ay * by, ax * by - ay * bx]
          // It would see the segment under more than 120°, or from behind.
          if (across <= 0 || across < -Math.sqrt(3) * along) crowded.push(segment)
          continue
        }
        const next = Math.floor(opposite[side] / 3)
        const circle = circles[next]
        if (!cavity.includes(next) && (circle.x - x) ** 2 + (circle.y - y) ** 2 < circle.radius ** 2) cavity.push(next)
      }
    }
    return { cavity, crowded }
  }

  /** The size grows from the nearest points by the grading. */
  private sizeAt(x: number, y: number, cavity: number[]): number {
    const { points, sizes } = this
    let size = sizes[0] === Infinity ? Infinity : this.largest
    for (const cell of cavity) {
      for (const vertex of this.triangulation.cells.subarray(3 * cell, 3 * cell + 3)) {
        size = Math.min(
          size,
          sizes[vertex] + this.grading * Math.sqrt((points[2 * vertex] - x) ** 2 + (points[2 * vertex + 1] - y) ** 2),
        )
      }
    }
    return size
  }

  /** Next to a sharp corner, both sides are cut at the same powers of two, so that they stop crowding each other. */
  private split(segment: Segment): void {
    const { from, to, track, start, end } = segment
    const shell = this.largest * 2 ** Math.round(Math.log2((end - start) / 2 / this.largest))
    const place = this.sharpCorners.has(from)
      ? start + shell
      : this.sharpCorners.has(to)
        ? end - shell
        : (start + end) / 2
    const middle = this.addPoint(track.pointAt(place), (this.sizes[from] + this.sizes[to]) / 2)
    this.tracksAt.set(middle, [track])
    this.segments.push({ from: middle, to, track, start: place, end })
    Object.assign(segment, { to: middle, end: place })
  }
}
