// What a mesh's names and shape tell of its flow, and of each boundary's part in it.
import { type Layout, sizeOf } from '../../mesh/layout'
import { conditionOf, proposeCondition, wordsOf } from '../conditions'
import type { BoundarySpec, Case } from '../schema'

export const FLOW_KINDS = ['body', 'duct', 'blast'] as const
export type FlowKind = (typeof FLOW_KINDS)[number]

/** One that is `fixed` is the axis or is periodic, and is left as it is. */
export type Role = 'wall' | 'symmetry' | 'in' | 'out' | 'fixed'
export type Roles = Map<string, Role>

export const ROLE_LABELS: Record<FlowKind, Partial<Record<Role, string>>> = {
  body: { wall: 'Wall', in: 'Free stream', symmetry: 'Symmetry' },
  duct: { wall: 'Wall', in: 'Inlet', out: 'Outlet', symmetry: 'Symmetry' },
  blast: { wall: 'Wall', in: 'Shock enters', out: 'Open', symmetry: 'Symmetry' },
}

const ROLES: Record<BoundarySpec['type'], Role> = {
  wall: 'wall',
  symmetry: 'symmetry',
  axis: 'fixed',
  periodic: 'fixed',
  inflow: 'in',
  reservoir: 'in',
  massflow: 'in',
  outflow: 'out',
  farfield: 'out',
}

export function typeOn({ boundaries }: Case, layout: Layout, name: string): BoundarySpec['type'] {
  return conditionOf(boundaries, layout, name)?.spec.type ?? 'wall'
}

export function typeByName(name: string): BoundarySpec['type'] {
  return proposeCondition(name, {}).type
}

/** As the case has them. */
export function rolesIn(spec: Case, layout: Layout, kind: FlowKind): Roles {
  return new Map(
    layout.boundaries.map(({ name }) => {
      const role = ROLES[typeOn(spec, layout, name)] ?? 'wall'
      return [name, kind === 'body' && role === 'out' ? 'in' : role]
    }),
  )
}

export const says = (name: string, pattern: RegExp): boolean => wordsOf(name).some((word) => pattern.test(word))

const BODY =
  /foil|^(naca|rae|body|wing|flap|slat|wedge|ramp|cone|cylinder|sphere|capsule|nose|profile|plate|obstacle|step)s?$/
const DUCT = /^(nozzle|throat|chamber|reservoir|plenum|diffuser|duct|pipe|channel)s?$/
const BLAST = /^(driver|driven|tube|diaphragm|ground|charge|blast)s?$/
const SOLID = /^(wall|ground|floor)s?$/

/** By the names of the boundaries and of the case, and else by the shape. */
export function likeliestKind(spec: Case, layout: Layout): FlowKind {
  const names = [spec.title ?? '', ...layout.boundaries.map(({ name }) => name)]
  const isSaid = (pattern: RegExp): boolean => names.some((name) => says(name, pattern))
  const types = layout.boundaries.map(({ name }) => typeOn(spec, layout, name))
  const { hasHole } = layout
  if (types.includes('inflow') && isSaid(DUCT) && !isSaid(BODY)) return 'duct'
  if (isSaid(BLAST)) return 'blast'
  if (layout.box.min.length === 2 && (types.includes('farfield') || isSaid(BODY) || hasHole)) return 'body'
  return types.includes('inflow') || isSaid(DUCT) ? 'duct' : 'blast'
}

/** The outer boundary that lies furthest to the left, or to the right. */
export function endOf(layout: Layout, side: 'left' | 'right'): string | undefined {
  const { min, max } = layout.box
  const reach = ({ box }: Layout['boundaries'][number]): number =>
    side === 'left' ? box.max[0] - min[0] : max[0] - box.min[0]
  const [nearest] = layout.boundaries.filter(({ isInner }) => !isInner).sort((a, b) => reach(a) - reach(b))
  return nearest && reach(nearest) < sizeOf(layout.box)[0] / 4 ? nearest.name : undefined
}

/** By the boundaries' names, then by what the case has made of them, and then by where they lie. */
export function proposedRoles(spec: Case, layout: Layout, kind: FlowKind): Roles {
  const roles: Roles = new Map(
    layout.boundaries.map(({ name }) => {
      const [given, named] = [typeOn(spec, layout, name), typeByName(name)]
      // A group that overlaps others is a wall for want of an entry of its own, and must stay one.
      const mayOpen = ROLES[given] !== 'fixed' && conditionOf(spec.boundaries, layout, name)?.key === name
      // Only a body's stream has opened it.
      if (kind === 'duct' && given === 'farfield' && named === 'wall') return [name, 'wall']
      return [name, ROLES[mayOpen && named !== 'wall' ? named : given] ?? 'wall']
    }),
  )
  const has = (role: Role): boolean => [...roles.values()].includes(role)
  const isUnnamed = (name: string): boolean =>
    roles.get(name) === 'wall' && ![BODY, SOLID].some((words) => says(name, words))
  const hasHole = layout.boundaries.some(({ isInner }) => isInner)
  const hasFarField = layout.boundaries.some(({ name }) => typeByName(name) === 'farfield')

  if (kind === 'body' && hasHole && !hasFarField) {
    for (const { name, isInner } of layout.boundaries) if (!isInner && isUnnamed(name)) roles.set(name, 'in')
  } else if (kind === 'duct' || (kind === 'body' && !hasFarField)) {
    for (const [role, side] of [
      ['in', 'left'],
      ['out', 'right'],
    ] as const) {
      const name = endOf(layout, side)
      if (!has(role) && name !== undefined && !['fixed', 'symmetry'].includes(roles.get(name) ?? ''))
        roles.set(name, role)
    }
  }
  if (kind === 'body') for (const [name, role] of roles) if (role === 'out') roles.set(name, 'in')
  return roles
}
