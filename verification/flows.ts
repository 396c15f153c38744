// Cases with curved walls, thin cells, openings and corners, each with an answer from theory. The tests and
// `npm run reproduce` share them.
import type { Case } from '../src/case/schema'
import type { Mesh } from '../src/mesh/mesh'
import type { Point } from '../src/mesh/mesher/shapes'
import { gridMesh } from './grids'

/** A case, with its mesh if no case file could describe that. */
export interface Trial {
  spec: Omit<Case, 'mesh'> & Partial<Pick<Case, 'mesh'>>
  mesh?: Mesh
}

const AIR = { gamma: 1.4, gasConstant: 287 }
const STEADY = { steady: true }
const WALL = { type: 'wall' } as const
const rectangle = (left: number, bottom: number, right: number, top: number): [Point, Point] => [
  [left, bottom],
  [right, top],
]

/** A supersonic vortex between two arcs, in `n` by `n / 4` quadrangles. It starts from its exact solution. */
export function arcs(n: number, curved = true): Trial {
  const exact = { density: 'rho', velocity: ['-2.25*y/r2', '2.25*x/r2'], pressure: 'rho^1.4/1.4' }
  return {
    mesh: gridMesh(n / 4, n, (s, t) => [Math.cos, Math.sin].map((f) => (1 + 0.384 * s) * f((t * Math.PI) / 2))),
    spec: {
      definitions: { r2: 'x^2 + y^2', rho: '(1 + 0.2*2.25^2*(1 - 1/r2))^2.5' },
      initial: [exact],
      exact,
      boundaries: { bottom: { type: 'inflow', ...exact }, top: { type: 'outflow' }, '*': { ...WALL, curved } },
      time: STEADY,
    },
  }
}

/** Mach 0.38 past a cylinder of diameter 1, on `n` sectors. It has no drag, and makes no entropy. */
export function cylinder(n: number, curved = true): Trial {
  const rings = (3 * n) / 8
  const radiusAt = (ring: number, growth: number): number => 0.5 + (Math.PI / n) * ((growth ** ring - 1) / (growth - 1))
  let [low, high] = [1, 3]
  for (let halving = 0; halving < 50; halving++) {
    if (radiusAt(rings, (low + high) / 2) < 20) low = (low + high) / 2
    else high = (low + high) / 2
  }
  const stream = { mach: 0.38, pressure: 1, density: 1.4 }
  const place = (s: number, t: number): number[] =>
    [Math.cos, Math.sin].map((f) => radiusAt(t * rings, low) * f(-2 * Math.PI * s))
  return {
    mesh: gridMesh(n, rings, place, true),
    spec: {
      initial: [stream],
      boundaries: { bottom: { ...WALL, curved }, top: { type: 'farfield', ...stream } },
      time: STEADY,
    },
  }
}

export const THIN_TUBES = {
  sod: { left: [1, 1], right: [0.125, 0.1], end: 0.16 },
  'strong-shock': { left: [1, 1000], right: [1, 0.01], end: 0.012 },
}

/** A shock tube between walls, on rectangles that are `width` times as wide as long. With no `rows`, it is in 1D. */
export function thinTube(name: keyof typeof THIN_TUBES, columns: number, rows = 0, width = 1): Trial {
  const { left, right, end } = THIN_TUBES[name]
  const state = ([density, pressure]: number[]): Case['initial'][number] => ({ density, mach: 0, pressure })
  const spec: Trial['spec'] = {
    initial: [state(right), { where: 'x < 0.5', ...state(left) }],
    boundaries: { left: { type: 'outflow' }, right: { type: 'outflow' }, '*': WALL },
    time: { end },
  }
  return rows === 0
    ? { spec: { ...spec, mesh: { interval: [0, 1], cells: columns } } }
    : { spec, mesh: gridMesh(columns, rows, (s, t) => [s, (t * rows * width) / columns]) }
}

/** A straight duct of air at rest, 1 m by 0.2 m. */
export function duct(left: NonNullable<Case['boundaries']>[string], right: typeof left, cells = 300): Trial {
  return {
    spec: {
      gas: AIR,
      mesh: { rectangle: rectangle(0, 0, 1, 0.2), cells },
      initial: [{ mach: 0, pressure: 1e5, temperature: 300 }],
      boundaries: { left, right, '*': WALL },
      time: STEADY,
    },
  }
}

/** Mach 0.5 over a bump in a channel, with no pressure given at the outlet. */
export function bump(size = 0.08): Trial {
  const stream = { mach: 0.5, pressure: 101325, temperature: 288 }
  const holes = [{ disc: [1.5, -1.2] as Point, radius: 1.3, name: 'bottom' }]
  return {
    spec: {
      gas: AIR,
      mesh: { geometry: { domain: { rectangle: rectangle(0, 0, 3, 1) }, holes, size } },
      initial: [stream],
      boundaries: { left: { type: 'inflow', ...stream }, right: { type: 'outflow' }, '*': WALL },
      time: STEADY,
    },
  }
}

/** Half a nozzle with twice its throat's area at the exit, whose back pressure holds a shock inside. It starts supersonic. */
export function nozzleWithShock(size = 0.2): Trial {
  const contour = Array.from({ length: 45 }, (_, i): Point => {
    const x = 8 - i / 4
    return [x, x < 0 ? 1 + x ** 2 / 9 : 1.5 - Math.cos((Math.PI * x) / 8) / 2]
  })
  const polygon: Point[] = [[-3, 0], [8, 0], ...contour]
  const names = ['middle', 'outlet', ...contour.slice(1).map(() => 'wall'), 'inlet']
  return {
    spec: {
      gas: AIR,
      mesh: { geometry: { domain: { polygon, names }, size }, scale: 0.01 },
      initial: [{ mach: 2, pressure: 4e4, temperature: 170 }],
      boundaries: {
        inlet: { type: 'reservoir', totalPressure: 3e5, totalTemperature: 300 },
        outlet: { type: 'outflow', pressure: 2.1e5 },
        middle: { type: 'symmetry' },
        wall: WALL,
      },
      time: STEADY,
    },
  }
}

/** Mach 15 past a unit square. */
export function hypersonicBase(): Trial {
  const stream = { mach: 15, pressure: 20, temperature: 250 }
  const holes = [{ rectangle: rectangle(0, -0.5, 1, 0.5), size: 0.08 }]
  return {
    spec: {
      gas: AIR,
      mesh: { geometry: { domain: { rectangle: rectangle(-2, -3, 5, 3), name: 'far' }, holes, size: 0.25 } },
      initial: [stream],
      boundaries: { far: { type: 'farfield', ...stream }, body: WALL },
      time: STEADY,
    },
  }
}

/** Mach 3 over a step of height 0.4 that faces downstream. */
export function backwardStep(): Trial {
  const stream = { mach: 3, pressure: 1e4, temperature: 110 }
  // prettier-ignore
  const polygon: Point[] = [[0, 0.4], [0.6, 0.4], [0.6, 0], [3, 0], [3, 1], [0, 1]]
  const names = ['wall', 'wall', 'wall', 'outlet', 'inlet', 'inlet']
  return {
    spec: {
      gas: AIR,
      mesh: { geometry: { domain: { polygon, names }, size: 0.065 } },
      initial: [stream],
      boundaries: { inlet: { type: 'farfield', ...stream }, outlet: { type: 'outflow' }, wall: WALL },
      time: STEADY,
    },
  }
}

/** The upper half of a jet 1 cm wide at Mach 2.25, from a wall into a millionth of its pressure. */
export function jetIntoVacuum(): Trial {
  // prettier-ignore
  const polygon: Point[] = [[0, 0], [6, 0], [6, 3.5], [0, 3.5], [0, 0.5]]
  const names = ['middle', 'outlet', 'outlet', 'wall', 'jet']
  return {
    spec: {
      gas: AIR,
      mesh: { geometry: { domain: { polygon, names }, size: 0.15 }, scale: 0.01 },
      initial: [{ mach: 0, pressure: 0.1, temperature: 300 }],
      boundaries: {
        jet: { type: 'inflow', mach: 2.25, pressure: 1e5, temperature: 150 },
        outlet: { type: 'outflow' },
        middle: { type: 'symmetry' },
        wall: WALL,
      },
      time: { end: 2e-4 },
    },
  }
}

/** A NACA 0012 in the middle of a round far field. */
export function nacaInCircle({ mach = 0.5, angle = 4, radius = 20, vortex = false, size = 0.04 } = {}): Trial {
  const stream = { mach, angle, pressure: 1, temperature: 1 }
  const domain = { disc: [0.5, 0] as Point, radius }
  return {
    spec: {
      mesh: { geometry: { domain, holes: [{ naca: '0012', size }], size: radius / 5 } },
      initial: [stream],
      boundaries: { farfield: { type: 'farfield', ...stream, vortex }, airfoil: WALL },
      time: STEADY,
    },
  }
}
