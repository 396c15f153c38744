export const SCHEME_NAMES = ['K1T0', 'K2T1', 'K1T1', 'FV'] as const
export const STABILIZATIONS = ['none', 'lax-friedrichs', 'jump', 'procedure1', 'procedure2', 'adaptive'] as const
export const FLUXES = ['hllc', 'exact', 'centered'] as const

export type SchemeName = (typeof SCHEME_NAMES)[number]
export type StabilizationName = (typeof STABILIZATIONS)[number]
export type FluxName = (typeof FLUXES)[number]

export interface Scheme {
  name: SchemeName
  stabilization: StabilizationName
  flux: FluxName
  correction: boolean
  stages: 1 | 2
  cfl: number
}

/** A scheme as a case gives it: whatever is left out takes its default. */
export type SchemeChoice = Partial<Scheme>

export interface Degrees {
  velocity: 0 | 1 | 2
  /** Of density and internal energy. */
  thermodynamic: 0 | 1
}

/**
 * With one velocity for each cell, the two corrections turn the update into that of the cell's momentum and total
 * energy. So the conservative finite-volume scheme is a member of the family, and needs no code of its own.
 */
export const DEGREES: Record<SchemeName, Degrees> = {
  K1T0: { velocity: 1, thermodynamic: 0 },
  K2T1: { velocity: 2, thermodynamic: 1 },
  K1T1: { velocity: 1, thermodynamic: 1 },
  FV: { velocity: 0, thermodynamic: 0 },
}

const DEFAULTS: Record<SchemeName, Pick<Scheme, 'stabilization' | 'stages' | 'cfl'>> = {
  K1T0: { stabilization: 'lax-friedrichs', stages: 1, cfl: 0.4 },
  K2T1: { stabilization: 'adaptive', stages: 2, cfl: 0.24 },
  K1T1: { stabilization: 'lax-friedrichs', stages: 1, cfl: 0.2 },
  FV: { stabilization: 'none', stages: 1, cfl: 0.4 },
}

export function resolveScheme(choice: SchemeChoice = {}): Scheme {
  const name = choice.name ?? 'K2T1'
  const { stabilization, stages, cfl } = DEFAULTS[name]
  return {
    name,
    stabilization: choice.stabilization ?? stabilization,
    flux: choice.flux ?? 'hllc',
    correction: choice.correction ?? true,
    stages: choice.stages ?? stages,
    cfl: choice.cfl ?? cfl,
  }
}

/** For captions: "K2T1, adaptive", and then whatever else departs from the defaults. */
export function describeScheme({ name, stabilization, flux, correction, stages }: Scheme): string {
  return [
    name,
    name !== 'FV' && (stabilization === 'none' ? 'no stabilization' : stabilization),
    flux !== 'hllc' && `${flux} flux`,
    stages !== DEFAULTS[name].stages && (stages === 1 ? 'one stage' : 'two stages'),
    !correction && 'no correction',
  ]
    .filter(Boolean)
    .join(', ')
}

/** Whether adaptive refinement has an indicator and a transfer for it. */
export function canFollowFlow({ name }: Scheme): boolean {
  return name === 'K2T1'
}

/** The default stabilizations defend positivity by all means. The paper's other variants stay as printed. */
export function defendsPositivity({ name, stabilization, flux, correction }: Scheme): boolean {
  return (
    (name === 'K1T0' || name === 'K2T1') &&
    stabilization === DEFAULTS[name].stabilization &&
    flux !== 'centered' &&
    correction
  )
}
