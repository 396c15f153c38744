import { InputError } from '../base/errors'
import { resolveScheme, type SchemeChoice, type SchemeName } from '../solver/scheme'
import { conflictIn } from '../solver/scheme-advice'

/** Another scheme starts from its own defaults, but keeps the flux and the correction if it can have them. */
export function withName({ flux, correction }: SchemeChoice, name: SchemeName): SchemeChoice {
  return conflictIn(resolveScheme({ name, flux, correction })) ? { name } : { name, flux, correction }
}

/** Refuses an option that makes no sense with the rest. */
export function withOption(choice: SchemeChoice, option: SchemeChoice): SchemeChoice {
  const conflict = conflictIn(resolveScheme({ ...choice, ...option }))
  if (conflict) throw new InputError(`The ${conflict.key} ${conflict.reason}`)
  return { ...choice, ...option }
}
