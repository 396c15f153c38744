import { given, List } from '../../../assembly/heap'
import { RULE, RULE_POINTS, RULE_VALUES } from '../parts'
import { DENSITY, endOfNode, Grid, startOfNode } from './grid'

/** A point of the rule: its weight, and from 1 its λ, and from 4 its ψ. */
export function pointOf(q: i32): List<f64> {
  return given<f64>(RULE).from(RULE_VALUES * q)
}

export function dot(a: List<f64>, b: List<f64>): f64 {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/** The x and y of a node. */
export function pairAt(list: List<f64>, slot: i32): v128 {
  return v128.load(changetype<usize>(list.from(slot)))
}

export function setPair(list: List<f64>, slot: i32, value: v128): void {
  v128.store(changetype<usize>(list.from(slot)), value)
}

export function times(factor: f64, pair: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), pair)
}

export function inner(a: v128, b: v128): f64 {
  const product = f64x2.mul(a, b)
  return f64x2.extract_lane(product, 0) + f64x2.extract_lane(product, 1)
}

/** One cell at a time, with the integrals that a transfer needs. */
@final
@unmanaged
export class Cell {
  grid: Grid
  index: i32
  area: f64
  /** w at the corners, and then ρ̃, which stands for w ρ wherever it multiplies the velocity. The six velocities follow. */
  @inline get weights(): List<f64> {
    return changetype<List<f64>>(changetype<usize>(this) + offsetof<Cell>())
  }

  @inline get inertia(): List<f64> {
    return this.weights.from(3)
  }

  @inline velocity(s: i32): v128 {
    return pairAt(this.weights, 6 + 2 * s)
  }

  goTo(grid: Grid, index: i32, points: List<f64> = grid.points): void {
    const a = points.from(2 * grid.cells[3 * index])
    const b = points.from(2 * grid.cells[3 * index + 1])
    const c = points.from(2 * grid.cells[3 * index + 2])
    this.grid = grid
    this.index = index
    this.area = ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2
    this.weights[0] = grid.isRevolved ? grid.weightSlope * a[1] : 1
    this.weights[1] = grid.isRevolved ? grid.weightSlope * b[1] : 1
    this.weights[2] = grid.isRevolved ? grid.weightSlope * c[1] : 1
  }

  /** ρ̃ is the L² projection of w ρ on the linear functions. */
  load(grid: Grid, index: i32, points: List<f64> = grid.points): void {
    this.goTo(grid, index, points)
    const weights = this.weights
    const density = grid.values(DENSITY, index)
    const weight = weights[0] + weights[1] + weights[2]
    const sum = density[0] + density[1] + density[2]
    const common = weight * sum + dot(weights, density)
    for (let i = 0; i < 3; i++) {
      this.inertia[i] = grid.isRevolved
        ? (4 * (weights[i] * (sum + 2 * density[i]) + weight * density[i]) - common) / 20
        : density[i]
    }
    for (let s = 0; s < 6; s++) setPair(weights, 6 + 2 * s, pairAt(grid.velocity, grid.slot(index, s)))
  }

  /** ∫ w f / ∫ w */
  meanOf(field: i32): f64 {
    const weights = this.weights
    const values = this.grid.values(field, this.index)
    return (values[0] + values[1] + values[2] + dot(weights, values) / (weights[0] + weights[1] + weights[2])) / 4
  }

  /** ∫ w f */
  integral(field: i32): f64 {
    return (this.area * (this.weights[0] + this.weights[1] + this.weights[2]) * this.meanOf(field)) / 3
  }

  /**
   * The velocity's polar form. Of one point twice it is the value there, and of two corners of a triangle it is the
   * Bernstein coefficient between them, in that triangle.
   */
  @inline blossom(one: List<f64>, other: List<f64>): v128 {
    return f64x2.add(
      f64x2.add(times(one[0], this.linear(other, 0, 3, 5)), times(one[1], this.linear(other, 3, 1, 4))),
      times(one[2], this.linear(other, 5, 4, 2)),
    )
  }

  @inline private linear(place: List<f64>, a: i32, b: i32, c: i32): v128 {
    return f64x2.add(
      f64x2.add(times(place[0], this.velocity(a)), times(place[1], this.velocity(b))),
      times(place[2], this.velocity(c)),
    )
  }

  @inline private massAt(point: List<f64>): f64 {
    return this.area * point[0] * dot(this.inertia, point.from(1))
  }

  /** Adds a multiple of its momentum and its kinetic energy to three values. */
  addMotion(multiple: f64, out: List<f64>): void {
    for (let q = 0; q < RULE_POINTS; q++) {
      const point = pointOf(q)
      const velocity = this.blossom(point.from(1), point.from(1))
      const momentum = times(multiple * this.massAt(point), velocity)
      setPair(out, 0, f64x2.add(pairAt(out, 0), momentum))
      out[2] += inner(momentum, velocity) / 2
    }
  }

  /** Adds ∫ ρ̃ ψ to the x and y of each of its nodes. A node on the axis cannot move in y, and gets 0 there. */
  addNodalMasses(out: List<f64>): void {
    const inertia = this.inertia
    for (let s = 0; s < 6; s++) {
      const slot = this.grid.slot(this.index, s)
      const sum = inertia[0] + inertia[1] + inertia[2] + inertia[startOfNode(s)] + inertia[endOfNode(s)]
      out[slot] += (this.area * sum) / 30
      out[slot + 1] = this.weights[startOfNode(s)] + this.weights[endOfNode(s)] > 0 ? out[slot] : 0
    }
  }

  /** Adds ∫ ρ̃ u ψ to each of its nodes. */
  addNodalMomenta(out: List<f64>): void {
    for (let q = 0; q < RULE_POINTS; q++) {
      const point = pointOf(q)
      const momentum = times(this.massAt(point), this.blossom(point.from(1), point.from(1)))
      for (let s = 0; s < 6; s++) {
        const slot = this.grid.slot(this.index, s)
        setPair(out, slot, f64x2.add(pairAt(out, slot), times(point[4 + s], momentum)))
      }
    }
  }
}

export const oldCell = changetype<Cell>(memory.data(offsetof<Cell>() + 8 * 18, 8))
export const cell = changetype<Cell>(memory.data(offsetof<Cell>() + 8 * 18, 8))
