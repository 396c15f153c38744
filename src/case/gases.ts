// A case's gases, and how a state names one of them or a mixture.
import { z } from 'zod'
import { MOST_GASES } from '../base/limits'
import type { Component, Gas } from '../solver/gas'
import { GAS_NAMES, type GasName, KNOWN_GASES, knownGas } from './known-gases'
import { numberAbove, object, oneOf, value } from './schema-parts'

const DEFAULT_GAS = { gamma: 1.4, gasConstant: 1 }

const gasName = z.preprocess((typed) => knownGas(typed) ?? typed, oneOf(GAS_NAMES))
export const gasSchema = object({
  name: gasName.optional(),
  gamma: numberAbove(1).optional(),
  gasConstant: numberAbove(0).optional(),
})
type GasSpec = z.infer<typeof gasSchema>

/** A name that is a number would lose its place in the order, and the first gas is the default. */
export function isGasName(name: string): boolean {
  return /^\p{L}\P{Cc}*$/u.test(name)
}

export const gasesSchema = z
  .record(z.string(), gasSchema, 'must be an object of names and gases, such as { "air": { "gamma": 1.4 } }')
  .superRefine((gases, context) => {
    const names = Object.keys(gases)
    if (names.length < 1 || names.length > MOST_GASES)
      context.addIssue({ code: 'custom', message: `has ${names.length} gases; give from 1 to ${MOST_GASES}.` })
    for (const name of names.filter((each) => !isGasName(each)))
      context.addIssue({
        code: 'custom',
        path: [name],
        message: 'cannot be the name of a gas; start it with a letter.',
      })
  })

export const gasChoice = z.union(
  [z.string(), z.record(z.string(), value)],
  'must be the name of a gas, or mass fractions such as { "air": 0.3, "helium": 0.7 }',
)
export type GasChoice = z.infer<typeof gasChoice>

interface GasKeys {
  units?: string
  gas?: GasSpec
  gases?: Record<string, GasSpec>
}

/** The gas whose constants apply where none are given. In SI that is the one that its key names, or else air. */
export function kindOfGas({ units }: GasKeys, given: GasSpec = {}, key?: string): GasName | undefined {
  return knownGas(given.name) ?? (units === undefined ? undefined : (knownGas(key) ?? 'air'))
}

export function constantsOf(kind: GasName | undefined): Gas {
  return kind === undefined ? DEFAULT_GAS : KNOWN_GASES[kind]
}

function withDefaults(spec: GasKeys, given: GasSpec = {}, key?: string): Gas {
  const usual = constantsOf(kindOfGas(spec, given, key))
  return { gamma: given.gamma ?? usual.gamma, gasConstant: given.gasConstant ?? usual.gasConstant }
}

export function namedGases(spec: GasKeys): Component[] {
  return Object.entries(spec.gases ?? {}).map(([name, gas]) => ({ name, ...withDefaults(spec, gas, name) }))
}

export function gasOf(spec: GasKeys): Gas {
  const components = namedGases(spec)
  const { gamma, gasConstant } = components[0] ?? withDefaults(spec, spec.gas)
  return components.length > 1 ? { gamma, gasConstant, components } : { gamma, gasConstant }
}

/** By its name, or else in another letter case if that is unambiguous. It is -1 if there is no such gas. */
export function gasIndex(components: Component[], name: string): number {
  const plain = (text: string): string => text.normalize().trim().toLowerCase()
  const exact = components.findIndex((gas) => gas.name === name)
  const loose = components.filter((gas) => plain(gas.name) === plain(name))
  return exact >= 0 || loose.length !== 1 ? exact : components.indexOf(loose[0])
}
