// A case's boundary conditions as the case panel sees them: by boundary, whichever key gives them.
import type { KeyPath } from '../base/errors'
import type { BoundaryRole } from '../mesh/draft'
import type { MeshSummary } from '../mesh/summary'
import { findGroup, type Groups, THE_REST } from './boundaries'
import { isNamedAxis } from './coordinates'
import type { BoundarySpec, Case, Coordinates, StateSpec } from './schema'

type Conditions = Record<string, BoundarySpec> | undefined

function nameOf(mesh: Groups, key: string | number): string | undefined {
  return findGroup(mesh, String(key))?.name
}

function hasLine({ lines = [] }: Groups, name: string | undefined): boolean {
  return lines.some((line) => line.name === name)
}

/** The condition that applies to a boundary, and the key that gives it, if one does. */
export function conditionOf(
  conditions: Conditions,
  mesh: Groups,
  name: string,
): { key?: string; spec: BoundarySpec } | undefined {
  const entries = Object.entries(conditions ?? {})
  if (entries.length === 0) return { spec: { type: 'wall' } }
  for (const [key, spec] of entries) if (nameOf(mesh, key) === name) return { key, spec }
  for (const [key, spec] of entries) {
    if ('with' in spec && nameOf(mesh, spec.with) === name)
      return { spec: { type: 'periodic', with: nameOf(mesh, key) ?? key } }
  }
  const rest = conditions?.[THE_REST]
  return rest && { key: THE_REST, spec: rest }
}

/** The conditions as they apply, once the boundaries of these names are the axis. They need no entry for that. */
export function withAxes(conditions: Conditions, mesh: Groups, axes: string[]): Conditions {
  if (axes.length === 0) return conditions
  const given = Object.entries(conditions ?? {})
  const others = given.filter(([key]) => !axes.includes(nameOf(mesh, key) ?? THE_REST))
  const rest: [string, BoundarySpec][] = given.length === 0 ? [[THE_REST, { type: 'wall' }]] : []
  return Object.fromEntries([...axes.map((name) => [name, { type: 'axis' }] as const), ...others, ...rest])
}

/** The edits that give a case other coordinates. `onAxis` names the boundaries that lie where the axis is. */
export function withCoordinates(
  { boundaries }: Case,
  mesh: Groups,
  onAxis: string[],
  coordinates: Coordinates,
): [KeyPath, unknown][] {
  const spec: BoundarySpec = { type: coordinates === 'planar' ? 'symmetry' : 'axis' }
  const isPlain = (name: string): boolean => conditionOf(boundaries, mesh, name)?.spec.type !== 'periodic'
  return [
    [['coordinates'], coordinates],
    ...(coordinates === 'axisymmetric' ? [] : [[['reference', 'area'], undefined] satisfies [KeyPath, unknown]]),
    ...onAxis.filter(isPlain).flatMap((name) => withCondition(boundaries, mesh, name, spec)),
  ]
}

/** The edits that give one boundary a condition. A periodic pair is made and broken as a whole. */
export function withCondition(
  conditions: Conditions,
  mesh: Groups,
  name: string,
  spec: BoundarySpec,
): [KeyPath, unknown][] {
  const changes = new Map<string, BoundarySpec>()
  const partner = 'with' in spec ? String(spec.with) : undefined
  for (const changed of partner === undefined ? [name] : [name, partner]) {
    const old = conditionOf(conditions, mesh, changed)?.spec
    if (old && 'with' in old) changes.set(nameOf(mesh, old.with) ?? String(old.with), { type: 'wall' })
  }
  changes.set(name, spec)
  if (partner !== undefined) changes.set(partner, { type: 'periodic', with: name })

  const keys = Object.keys(conditions ?? {})
  // The first condition would end the rule that everything is a wall.
  if (keys.length === 0) changes.set(THE_REST, { type: 'wall' })
  return [...changes].map(([changed, value]) => [
    ['boundaries', keys.find((key) => nameOf(mesh, key) === changed) ?? changed],
    value,
  ])
}

/** What the case makes of a line. It is `invalid` if it has a type that only a boundary can have. */
export function lineRole(conditions: Conditions, mesh: Groups, name: string): 'wall' | 'open' | 'invalid' {
  const { key = THE_REST, spec } = conditionOf(conditions, mesh, name) ?? {}
  if (key === THE_REST) return 'open'
  if (spec?.type === 'wall') return 'wall'
  return mesh.boundaries.some((boundary) => boundary.name === name) ? 'open' : 'invalid'
}

/** The edits that let gas pass through a line. If its group has edges on the outline too, they stay closed. */
export function withOpenLine(conditions: Conditions, mesh: MeshSummary, name: string): [KeyPath, unknown][] {
  const edges = (groups: MeshSummary['boundaries']): number => groups.find((group) => group.name === name)?.edges ?? 0
  const hasOuterEdges = edges(mesh.boundaries) > 2 * edges(mesh.lines.filter(({ isWall }) => isWall))
  const edits = Object.entries(conditions ?? {}).flatMap(([key, spec]): [string, unknown][] => {
    if (nameOf(mesh, key) === name) return [[key, undefined]]
    return 'with' in spec && nameOf(mesh, spec.with) === name ? [[key, { type: 'wall' }]] : []
  })
  if (hasOuterEdges) edits.push(outerWall(conditions, name))
  return edits.map(([key, spec]) => [['boundaries', key], spec])
}

/** An entry that closes a group's outer edges and leaves its line open, which a wall under its own name would not. */
function outerWall(conditions: Conditions, name: string): [string, BoundarySpec] {
  const rest = conditions?.[THE_REST] ?? { type: 'wall' }
  return rest.type === 'wall' ? [THE_REST, rest] : [name, { type: 'symmetry' }]
}

/** Proposed conditions, changed so that they make no line a wall. That is for the user to choose. */
export function withoutThinWalls(proposed: Conditions, mesh: Groups, given = proposed): Record<string, BoundarySpec> {
  return Object.fromEntries(
    Object.entries(proposed ?? {}).map(([name, spec]) =>
      spec.type === 'wall' && hasLine(mesh, name) ? outerWall(given, name) : [name, spec],
    ),
  )
}

export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}]+/u)
}

/** The condition that a boundary's name suggests, or else the `role` that its file gives it. */
export function proposeCondition(name: string, stream: StateSpec, role?: BoundaryRole): BoundarySpec {
  const says = (pattern: RegExp): boolean => wordsOf(name).some((word) => pattern.test(word))
  if (says(/^walls?$/)) return { type: 'wall' }
  if (says(/^(far|farfield|freestream|infinity|ambient|atmosphere)$/)) return { type: 'farfield', ...stream }
  if (says(/^(in|inlet|inflow|intake|entry|chamber|reservoir|plenum|orifice)$/)) return { type: 'inflow', ...stream }
  if (says(/^(out|outlet|outflow|exit)$/)) return { type: 'outflow' }
  // About an axis, that is what a plane of symmetry on it becomes.
  if (says(/^(sym|symmetry)$/) || isNamedAxis(name)) return { type: 'symmetry' }
  return role ? proposeCondition(role, stream) : { type: 'wall' }
}

/**
 * The edits that fit conditions to a mesh whose boundaries have changed. Those of boundaries that are gone are removed.
 * A new boundary gets the condition of the one that it is a piece of, or else a proposal. `split` is the case's setting.
 */
export function adaptConditions(
  conditions: Conditions,
  mesh: Groups,
  stream: StateSpec,
  split: string[] = [],
): [KeyPath, unknown][] {
  const entries = Object.entries(conditions ?? {})
  const exists = (key: string | number): boolean => key === THE_REST || nameOf(mesh, key) !== undefined
  // A group that has been split leaves its line behind, which can keep only a wall.
  const wholes = entries.filter(([key]) => split.includes(key) && hasLine(mesh, key))
  const isLeftOver = (key: string): boolean => split.includes(key) && lineRole(conditions, mesh, key) === 'invalid'
  const gone = entries.filter(
    ([key, spec]) => !exists(key) || ('with' in spec && !exists(spec.with)) || isLeftOver(key),
  )
  const kept = Object.fromEntries(entries.filter((entry) => !gone.includes(entry)))
  const parentOf = (name: string): BoundarySpec | undefined =>
    [...gone, ...wholes].find(([key, spec]) => name.startsWith(`${key}-`) && !('with' in spec))?.[1]
  const isOpen = (name: string): boolean => {
    const key = Object.keys(kept).length === 0 ? undefined : conditionOf(kept, mesh, name)
    return entries.length > 0 && (key === undefined || (key.key === THE_REST && parentOf(name) !== undefined))
  }
  const proposed = mesh.boundaries
    .filter(({ name }) => isOpen(name))
    .map(({ name }) => [name, parentOf(name) ?? proposeCondition(name, stream)] as const)
  const added = Object.entries(withoutThinWalls(Object.fromEntries(proposed), mesh, kept))
  return [...gone.map(([key]) => [key, undefined] as const), ...added].map(([key, spec]) => [['boundaries', key], spec])
}

/** The edits that rename a boundary, in the mesh's settings and in the conditions. Taking another's name joins that one. */
export function renameBoundary(
  { mesh: spec, boundaries }: Case,
  mesh: Groups,
  name: string,
  newName: string,
): [KeyPath, unknown][] {
  const renamedBefore = Object.entries(spec.names ?? {}).filter(([, current]) => current === name)
  const edits = (renamedBefore.length > 0 ? renamedBefore.map(([old]) => old) : [name]).map(
    (old): [KeyPath, unknown] => [['mesh', 'names', old], old === newName ? undefined : newName],
  )
  const joins = mesh.boundaries.some((boundary) => boundary.name === newName)
  const joined = conditionOf(boundaries, mesh, newName)
  for (const [key, condition] of Object.entries(boundaries ?? {})) {
    if ('with' in condition && nameOf(mesh, condition.with) === name) edits.push([['boundaries', key, 'with'], newName])
    if (nameOf(mesh, key) !== name) continue
    edits.push([['boundaries', key], undefined])
    // A plain wall is what a piece is until it is named, so then its new name may propose something better.
    const isPlainWall = condition.type === 'wall' && !hasLine(mesh, name)
    // A line is a wall only by an entry of its own, which the wall that it joins may lack.
    const needsEntry =
      condition.type === 'wall' && !isPlainWall && joined?.key === THE_REST && joined.spec.type === 'wall'
    if (joins ? needsEntry : !isPlainWall) edits.push([['boundaries', newName], condition])
  }
  return edits
}
