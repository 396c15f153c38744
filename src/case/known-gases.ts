// The gases that a case may name, in SI, with γ near room temperature.
import type { Gas } from '../solver/gas'
import { AIR_CONSTANT } from './atmosphere'

/** In J/(kmol·K). */
const UNIVERSAL_CONSTANT = 8314.462618

function gas(formula: string, gamma: number, molarMass: number): Gas & { formula: string } {
  return { formula, gamma, gasConstant: Number((UNIVERSAL_CONSTANT / molarMass).toPrecision(6)) }
}

export const KNOWN_GASES = {
  air: { formula: 'air', gamma: 1.4, gasConstant: AIR_CONSTANT },
  helium: gas('He', 5 / 3, 4.002602),
  argon: gas('Ar', 5 / 3, 39.948),
  'carbon dioxide': gas('CO2', 1.289, 44.0095),
  hydrogen: gas('H2', 1.405, 2.01588),
  nitrogen: gas('N2', 1.4, 28.0134),
  oxygen: gas('O2', 1.395, 31.9988),
  methane: gas('CH4', 1.304, 16.0425),
  steam: gas('H2O', 1.33, 18.01528),
  neon: gas('Ne', 5 / 3, 20.1797),
  krypton: gas('Kr', 5 / 3, 83.798),
  xenon: gas('Xe', 5 / 3, 131.293),
  'sulfur hexafluoride': gas('SF6', 1.094, 146.055),
}

export type GasName = keyof typeof KNOWN_GASES
export const GAS_NAMES = Object.keys(KNOWN_GASES) as GasName[]

/** By its name or its formula, however that is spelt. */
export function knownGas(typed: unknown): GasName | undefined {
  const plain = (text: string): string =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_-]/g, '')
      .replace('sulph', 'sulf')
  if (typeof typed !== 'string') return undefined
  return GAS_NAMES.find((name) => [name, KNOWN_GASES[name].formula].map(plain).includes(plain(typed)))
}
