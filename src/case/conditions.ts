// A case's boundary conditions as the case panel sees them: by boundary, whichever key gives them.
import type { KeyPath } from '../base/errors'
import { findBoundary, THE_REST } from './boundaries'
import type { BoundarySpec, Case, StateSpec } from './schema'

type Conditions = Record<string, BoundarySpec> | undefined

interface Named {
  boundaries: { name: string; number?: number }[]
}

function nameOf(mesh: Named, key: string | number): string | undefined {
  return findBoundary(mesh.boundaries, String(key))?.name
}

/** The condition that applies to a boundary, and the key that gives it, if one does. */
export function conditionOf(
  conditions: Conditions,
  mesh: Named,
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

/** The edits that give one boundary a condition. A periodic pair is made and broken as a whole. */
export function withCondition(
  conditions: Conditions,
  mesh: Named,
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

/** The condition that a boundary's name suggests. */
export function proposeCondition(name: string, stream: StateSpec): BoundarySpec {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}]+/u)
  const says = (pattern: RegExp): boolean => words.some((word) => pattern.test(word))
  if (says(/^walls?$/)) return { type: 'wall' }
  if (says(/^(far|farfield|freestream|infinity)$/)) return { type: 'farfield', ...stream }
  if (says(/^(in|inlet|inflow|intake|entry)$/)) return { type: 'inflow', ...stream }
  if (says(/^(out|outlet|outflow|exit)$/)) return { type: 'outflow' }
  return { type: says(/^(sym|symmetry|axis)$/) ? 'symmetry' : 'wall' }
}

/**
 * The edits that fit conditions to a mesh whose boundaries have changed. Those of boundaries that are gone are removed.
 * A new boundary gets the condition of the one that it is a piece of, or else a proposal.
 */
export function adaptConditions(conditions: Conditions, mesh: Named, stream: StateSpec): [KeyPath, unknown][] {
  const entries = Object.entries(conditions ?? {})
  const exists = (key: string | number): boolean => key === THE_REST || nameOf(mesh, key) !== undefined
  const gone = entries.filter(([key, spec]) => !exists(key) || ('with' in spec && !exists(spec.with)))
  const kept = Object.fromEntries(entries.filter((entry) => !gone.includes(entry)))
  const parentOf = (name: string): BoundarySpec | undefined =>
    gone.find(([key, spec]) => name.startsWith(`${key}-`) && !('with' in spec))?.[1]
  const isOpen = (name: string): boolean => {
    const key = Object.keys(kept).length === 0 ? undefined : conditionOf(kept, mesh, name)
    return entries.length > 0 && (key === undefined || (key.key === THE_REST && parentOf(name) !== undefined))
  }
  const added = mesh.boundaries
    .filter(({ name }) => isOpen(name))
    .map(({ name }) => [name, parentOf(name) ?? proposeCondition(name, stream)] as const)
  return [...gone.map(([key]) => [key, undefined] as const), ...added].map(([key, spec]) => [['boundaries', key], spec])
}

/** The edits that rename a boundary, in the mesh's settings and in the conditions. Taking another's name joins that one. */
export function renameBoundary(
  { mesh: spec, boundaries }: Case,
  mesh: Named,
  name: string,
  newName: string,
): [KeyPath, unknown][] {
  const renamedBefore = Object.entries(spec.names ?? {}).filter(([, current]) => current === name)
  const edits = (renamedBefore.length > 0 ? renamedBefore.map(([old]) => old) : [name]).map(
    (old): [KeyPath, unknown] => [['mesh', 'names', old], old === newName ? undefined : newName],
  )
  const joins = mesh.boundaries.some((boundary) => boundary.name === newName)
  for (const [key, condition] of Object.entries(boundaries ?? {})) {
    if ('with' in condition && nameOf(mesh, condition.with) === name) edits.push([['boundaries', key, 'with'], newName])
    if (nameOf(mesh, key) !== name) continue
    edits.push([['boundaries', key], undefined])
    // A plain wall is what a piece is until it is named, so then its new name may propose something better.
    if (!joins && condition.type !== 'wall') edits.push([['boundaries', newName], condition])
  }
  return edits
}
