// What a case starts with before the user has said anything.
import { attempt } from '../base/errors'
import { boundariesOnAxis, snappedToAxis } from '../mesh/axis'
import { type Boundary, boundingBox, type Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import { closeSeams } from '../mesh/periodic'
import type { LoadedMesh } from '../mesh/repair'
import { findBoundary, THE_REST } from './boundaries'
import { proposeCondition, withoutThinWalls } from './conditions'
import { isNamedAxis } from './coordinates'
import { gasOf } from './gases'
import type { MeshSpec } from './mesh-schema'
import { type BoundarySpec, type Case, CASE_VERSION, givesState, type StateSpec } from './schema'

const STILL_AIR: StateSpec = { mach: 0, altitude: 0 }

/** Without units, its sound speed is 1, so that a velocity is also a Mach number. */
function gasAtRest({ units }: Case, dimension: number): StateSpec {
  return units ? STILL_AIR : { density: gasOf({}).gamma, velocity: new Array<number>(dimension).fill(0), pressure: 1 }
}

/** The state that fills the domain before any region is laid over it. */
export function backgroundState(spec: Case, dimension: number): StateSpec {
  const [first] = spec.initial
  return first.where === undefined && givesState(first) ? first : gasAtRest(spec, dimension)
}

/** It starts on the first zone of a file that has several. */
export function fileMesh(file: string, { zoneCount = 1 }: LoadedMesh): { file: string; zone?: number } {
  return zoneCount > 1 ? { file, zone: 1 } : { file }
}

/** The boundaries on the axis, if the file says that it is of a body of revolution or calls one of them an axis. */
function proposedAxes({ mesh: given, roles, isRevolved }: LoadedMesh): string[] | undefined {
  const isAxis = (name: string): boolean => isNamedAxis(name) || roles?.get(name) === 'axis'
  if (given.dimension !== 2 || !(isRevolved || given.boundaries.some(({ name }) => isAxis(name)))) return undefined
  const { mesh } = snappedToAxis(given)
  const axes = boundariesOnAxis(mesh)
  // A boundary that is called an axis, and lies elsewhere, tells that the body is about another line.
  const named = mesh.boundaries.map(({ name }) => name).filter(isAxis)
  return boundingBox(mesh).min[1] >= 0 && named.every((name) => axes.includes(name)) ? axes : undefined
}

/** Still air, with the kinds of boundary that the mesh suggests. The guide then gives it a flow. */
export function meshCase(title: string, mesh: MeshSpec, loaded: LoadedMesh): Case {
  const axes = proposedAxes(loaded)
  const boundaries = {
    ...withoutThinWalls(proposeConditions(loaded, STILL_AIR), loaded.mesh),
    ...Object.fromEntries(axes?.map((name) => [name, { type: 'axis' } as const]) ?? []),
  }
  return {
    version: CASE_VERSION,
    title,
    units: 'SI',
    coordinates: axes && 'axisymmetric',
    gas: { name: 'air' },
    mesh,
    initial: [STILL_AIR],
    boundaries,
    scheme: { name: 'K2T1' },
    time: { steady: true },
  }
}

export function airfoilMesh(given: Point[]): MeshSpec {
  // A section keeps its height in a geometry, and one from a drawing may be at any.
  const [nose, tail] = [1, -1].map((sign) =>
    given.reduce((best, point) => (sign * point[0] < sign * best[0] ? point : best)),
  )
  const drop = Math.abs(nose[1]) > 0.005 * (tail[0] - nose[0]) ? nose[1] : 0
  const section = drop === 0 ? given : given.map(([x, y]): Point => [x, Number((y - drop).toPrecision(12))])
  return { geometry: { domain: { disc: [0.5, 0], radius: 20 }, holes: [{ airfoil: section, size: 0.016 }], size: 4 } }
}

/** A cylinder in a channel, which can be changed into anything. */
export const NEW_GEOMETRY: MeshSpec = {
  geometry: {
    domain: {
      rectangle: [
        [0, 0],
        [3, 2],
      ],
    },
    holes: [{ disc: [1, 1], radius: 0.2 }],
    size: 0.05,
  },
}

/** Where groups overlap, the smaller one has its way, and the rest of the larger is a wall. */
function proposeConditions(
  { mesh, periodicPairs = [], roles }: LoadedMesh,
  stream: StateSpec,
): Record<string, BoundarySpec> {
  const conditions = new Map<string, BoundarySpec>()
  const claimed = new Set<number>()
  const isFree = ({ sides }: Boundary): boolean => !sides.some((side) => claimed.has(side))
  function claim({ name, sides }: Boundary, spec: BoundarySpec): void {
    conditions.set(name, spec)
    for (const side of sides) claimed.add(side)
  }

  const hinted = mesh.boundaries.filter(({ name }) => /periodic|cyclic/i.test(name))
  const pairs = [
    ...periodicPairs.map((names) => names.map((name) => findBoundary(mesh.boundaries, name))),
    ...hinted.flatMap((a) => hinted.map((b) => [a, b])),
  ]
  for (const [first, second] of pairs) {
    if (!first || !second || first === second || !isFree(first) || !isFree(second) || !areCopies(mesh, first, second))
      continue
    claim(first, { type: 'periodic', with: second.name })
    claim(second, { type: 'periodic', with: first.name })
  }
  for (const boundary of [...mesh.boundaries].sort((a, b) => a.sides.length - b.sides.length)) {
    if (isFree(boundary)) claim(boundary, proposeCondition(boundary.name, stream, roles?.get(boundary.name)))
    else if (!conditions.has(boundary.name)) conditions.set(THE_REST, { type: 'wall' })
  }
  const order = [...mesh.boundaries.map(({ name }) => name), THE_REST]
  return Object.fromEntries([...conditions].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b)))
}

function areCopies(mesh: Mesh, first: Boundary, second: Boundary): boolean {
  return !attempt(() => closeSeams(mesh, [[first, second]])).fault
}
