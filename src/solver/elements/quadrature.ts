/** Weights add up to 1, so that a rule gives a mean. */
export interface QuadraturePoint {
  barycentric: number[]
  weight: number
}

export type Rule = QuadraturePoint[]

/** Gauss–Legendre on an interval, exact to degree `2 * count - 1`. */
export function gaussRule(count: 1 | 2 | 3): Rule {
  const at = (offset: number, weight: number): QuadraturePoint => ({
    barycentric: [0.5 - offset, 0.5 + offset],
    weight,
  })
  if (count === 1) return [at(0, 1)]
  if (count === 2) return [at(-Math.sqrt(1 / 12), 1 / 2), at(Math.sqrt(1 / 12), 1 / 2)]
  return [at(-Math.sqrt(0.15), 5 / 18), at(0, 4 / 9), at(Math.sqrt(0.15), 5 / 18)]
}

/** The three points of a triangle that have two barycentric coordinates equal to `twice`. */
function orbit(twice: number, weight: number): Rule {
  return [0, 1, 2].map((odd) => ({ barycentric: [0, 1, 2].map((i) => (i === odd ? 1 - 2 * twice : twice)), weight }))
}

const EDGE_MIDPOINTS = orbit(1 / 2, 1 / 3)

/** Radon's rule, of degree 5. */
const SEVEN_POINTS = [
  { barycentric: [1 / 3, 1 / 3, 1 / 3], weight: 9 / 40 },
  ...orbit((6 - Math.sqrt(15)) / 21, (155 - Math.sqrt(15)) / 1200),
  ...orbit((6 + Math.sqrt(15)) / 21, (155 + Math.sqrt(15)) / 1200),
]

/** A rule over a cell that is exact for polynomials of the given degree, up to 5. */
export function cellRule(dimension: number, degree: number): Rule {
  if (dimension === 1) return gaussRule(degree <= 3 ? 2 : 3)
  return degree <= 2 ? EDGE_MIDPOINTS : SEVEN_POINTS
}

/** A rule along one side of a cell, in the cell's coordinates. A neighbour meets the same points in reverse order. */
export function sideRule(dimension: number, side: number, count: 1 | 2): Rule {
  if (dimension === 1) return [{ barycentric: [1 - side, side], weight: 1 }]
  return gaussRule(count).map(({ barycentric: [from, to], weight }) => ({
    barycentric: [0, 1, 2].map((i) => (i === side ? from : i === (side + 1) % 3 ? to : 0)),
    weight,
  }))
}

/** The same rule on each of the pieces that two halvings of every edge make: 4 intervals or 16 triangles. */
export function subdivided(rule: Rule): Rule {
  return halved(halved(rule))
}

function halved(rule: Rule): Rule {
  const corners = rule[0].barycentric.length
  return rule.flatMap(({ barycentric, weight }) => {
    const images = barycentric.map((_, corner) => barycentric.map((b, i) => (b + Number(i === corner)) / 2))
    if (corners === 3) images.push(barycentric.map((b) => (1 - b) / 2))
    return images.map((image) => ({ barycentric: image, weight: weight / images.length }))
  })
}
