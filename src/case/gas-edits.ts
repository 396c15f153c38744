// The edits with which the case panel adds, renames and removes gases.
import type { KeyPath } from '../base/errors'
import { type GasChoice, gasIndex, gasOf, kindOfGas, namedGases } from './gases'
import { GAS_NAMES, KNOWN_GASES } from './known-gases'
import type { Case } from './schema'

type Edit = [KeyPath, unknown]

/** A case's only gas becomes the first of several. Without units it is taken for air, and the next is scaled to it. */
export function withGasAdded(spec: Case): Edit[] {
  const gases = spec.gases ?? { [kindOfGas(spec, spec.gas) ?? 'air']: spec.gas ?? {} }
  const name = GAS_NAMES.slice(1).find((each) => gasIndex(namedGases({ gases }), each) < 0) ?? 'air'
  const { gamma, gasConstant } = KNOWN_GASES[name]
  const scaled = (gasConstant / KNOWN_GASES.air.gasConstant) * (Number(gasOf(spec).gasConstant) || 1)
  const gas = spec.units
    ? { name }
    : { gamma: Number(gamma.toPrecision(4)), gasConstant: Number(scaled.toPrecision(4)) }
  if (spec.gases) return [[['gases', name], gas]]
  return [
    [['gases'], { ...gases, [name]: gas }],
    [['gas'], undefined],
  ]
}

/** Turns the case's units on or off. The default gas is another then, so the gas is spelled out, and stays the same. */
export function withUnits(spec: Case, isSI: boolean): Edit[] {
  const gases = spec.gases
    ? namedGases(spec).map(({ name, ...constants }): Edit => [['gases', name], constants])
    : [[['gas'], gasOf(spec)] satisfies Edit]
  return [[['units'], isSI ? 'SI' : undefined], ...gases]
}

/** The gases, where none relies on its key for its constants any more. */
function spelledOut(spec: Case): NonNullable<Case['gases']> {
  return Object.fromEntries(
    Object.entries(spec.gases ?? {}).map(([key, gas]) => [key, { ...gas, name: kindOfGas(spec, gas, key) }]),
  )
}

/** Changes each state's and inlet's choice of gas, where it has one. */
function withChoices(
  { initial, boundaries = {}, exact }: Case,
  change: (choice: GasChoice) => GasChoice | undefined,
): Edit[] {
  const entries: [KeyPath, object | undefined][] = [
    ...initial.map((entry, i): [KeyPath, object] => [['initial', i], entry]),
    ...Object.entries(boundaries).map(([key, entry]): [KeyPath, object] => [['boundaries', key], entry]),
    [['exact'], exact],
  ]
  return entries.flatMap(([path, entry = {}]): Edit[] =>
    'gas' in entry && entry.gas !== undefined ? [[[...path, 'gas'], change(entry.gas as GasChoice)]] : [],
  )
}

function meaning(spec: Case, name: string): (typed: string) => boolean {
  const gases = namedGases(spec)
  return (typed) => gases[gasIndex(gases, typed)]?.name === name
}

export function withGasRenamed(spec: Case, name: string, newName: string): Edit[] {
  const means = meaning(spec, name)
  const renamed = <Value>(entries: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(entries).map(([key, value]) => [means(key) ? newName : key, value]))
  return [
    [['gases'], renamed(spelledOut(spec))],
    ...withChoices(spec, (choice) => (typeof choice === 'object' ? renamed(choice) : means(choice) ? newName : choice)),
  ]
}

/** Whatever had that gas in it falls back on the first. A last gas needs no name. */
export function withoutGas(spec: Case, name: string): Edit[] {
  const means = meaning(spec, name)
  const others = Object.entries(spelledOut(spec)).filter(([key]) => key !== name)
  if (others.length === 1)
    return [[['gas'], others[0][1]], [['gases'], undefined], ...withChoices(spec, () => undefined)]
  const hasIt = (choice: GasChoice): boolean =>
    (typeof choice === 'object' ? Object.keys(choice) : [choice]).some(means)
  return [[['gases', name], undefined], ...withChoices(spec, (choice) => (hasIt(choice) ? undefined : choice))]
}
