import { InputError, type KeyPath } from '../base/errors'
import { listOf, nearestName, quote } from '../base/wording'
import type { Boundary, Mesh } from '../mesh/mesh'
import { closeSeams, type Connectivity } from '../mesh/periodic'
import type { Condition, Patch } from '../solver/problem'
import { compileCondition } from './compile-condition'
import { faultAt } from './parse'
import type { BoundarySpec, Case } from './schema'
import type { Scope } from './scope'

/** The key for all boundaries that have no entry of their own. */
export const THE_REST = '*'

/** By name, else by number, else by name in another letter case if that is unambiguous. */
export function findBoundary<Named extends { name: string; number?: number }>(
  boundaries: Named[],
  key: string,
): Named | undefined {
  const loosely = boundaries.filter(({ name }) => name.toLowerCase() === key.normalize().toLowerCase())
  return (
    boundaries.find(({ name }) => name === key) ??
    boundaries.find(({ number }) => number !== undefined && String(number) === key) ??
    (loosely.length === 1 ? loosely[0] : undefined)
  )
}

/** As `findBoundary`, but a name that the mesh lacks is a fault at `path`. */
export function boundaryNamed({ boundaries }: Mesh, key: string, path?: KeyPath): Boundary {
  const boundary = findBoundary(boundaries, key)
  if (boundary) return boundary
  const names = boundaries.map(({ name }) => name)
  const nearest = nearestName(key, names)
  const cure = nearest === undefined ? 'use one of those.' : `did you mean ${quote(nearest)}?`
  throw new InputError(`the mesh has no boundary ${quote(key)}, only ${listOf(names)}; ${cure}`, path)
}

interface Claim {
  key: string
  boundary: Boundary
  spec: BoundarySpec
}

/** Gives every side of the mesh's boundary exactly one condition, or a partner across a periodic seam. */
export function assignBoundaries(
  specs: Case['boundaries'] = {},
  mesh: Mesh,
  scope: Scope,
): { patches: Patch[]; connectivity: Connectivity } {
  const names = mesh.boundaries.map(({ name }) => name)

  const claims: Claim[] = []
  const seams: [Boundary, Boundary][] = []
  for (const [key, spec] of Object.entries(specs)) {
    if (key === THE_REST) continue
    const boundary = boundaryNamed(mesh, key, ['boundaries', key])
    if (spec.type !== 'periodic') {
      claims.push({ key, boundary, spec })
      continue
    }
    const path = ['boundaries', key, 'with']
    const partner = boundaryNamed(mesh, String(spec.with), path)
    if (partner === boundary)
      throw faultAt(
        path,
        'names the boundary itself; name the one opposite, after cutting this one apart with mesh.split if need be.',
      )
    claims.push({ key, boundary, spec: { type: 'periodic', with: partner.name } })
    claims.push({ key, boundary: partner, spec: { type: 'periodic', with: boundary.name } })
    if (!seams.some((seam) => seam.includes(boundary))) seams.push([boundary, partner])
  }

  const owners = new Map<number, Claim>()
  const patches: Patch[] = []
  const compiled = new Map<string, Condition>()
  function take(claim: Claim): void {
    const sides = claim.boundary.sides.filter((side) => !owners.has(side))
    for (const side of sides) owners.set(side, claim)
    if (claim.spec.type === 'periodic') return
    const condition = compiled.get(claim.key) ?? compileCondition(claim.key, claim.spec, scope)
    compiled.set(claim.key, condition)
    patches.push({ name: claim.boundary.name, sides, condition })
  }
  for (const claim of claims) {
    refuseRivals(claim, owners)
    take(claim)
  }

  const rest = Object.keys(specs).length === 0 ? ({ type: 'wall' } as const) : specs[THE_REST]
  if (rest?.type === 'periodic')
    throw faultAt(['boundaries', THE_REST], 'cannot be periodic; name both sides of the seam.')
  const open = mesh.boundaries.filter(({ sides }) => sides.some((side) => !owners.has(side)))
  if (open.length > 0 && !rest) {
    const missing = listOf(open.map(({ name }) => name))
    throw faultAt(
      ['boundaries'],
      `has no condition for ${missing}; give one to each of ${listOf(names)}, or add "*" for the rest.`,
    )
  }
  for (const boundary of open) take({ key: THE_REST, boundary, spec: rest })

  try {
    return { patches, connectivity: closeSeams(mesh, seams) }
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, ['boundaries']) : error
  }
}

/** Groups may overlap, as long as they agree on the condition. */
function refuseRivals(claim: Claim, owners: Map<number, Claim>): void {
  const rivals = new Set(Array.from(claim.boundary.sides, (side) => owners.get(side)))
  const rival = [...rivals].find((other) => other && JSON.stringify(other.spec) !== JSON.stringify(claim.spec))
  if (!rival) return
  throw new InputError(
    `${listOf([rival.key, claim.key])} give two conditions to the same edges of ${quote(claim.boundary.name)}; keep one.`,
    ['boundaries', claim.key],
  )
}
