// Numbers as people type them: with a decimal point or comma, in groups of three, and with a unit.
import { QUANTITIES, type Quantity, type Unit, unitsFor } from './units'

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i
const GROUPED = /^[+-]?[1-9]\d{0,2}([, ]\d{3})+$/
const WITH_UNIT = /^([+-]?[\d.,]+(?: \d{3})*(?:e[+-]?\d+)?) ?([\p{L}°][\p{L}\d°/·*^(). ]*)$/iu

/** Whether a comma in this text could be a decimal comma as well as a thousands separator. */
export function isAmbiguous(text: string): boolean {
  return NUMBER.test(text) && GROUPED.test(text)
}

/** A number where the text clearly is one. Anything else stays text, as a formula or a value with a unit. */
export function readTyped(typed: string, whole = false): number | string {
  const text = typed.trim().replace(/^−/, '-')
  if (GROUPED.test(text) && (whole || !isAmbiguous(text))) return Number(text.replace(/[, ]/g, ''))
  const number = NUMBER.test(text) && !isAmbiguous(text) ? Number(text.replace(',', '.')) : NaN
  return Number.isFinite(number) ? number : text
}

/** Makes ℃ two signs, a raised 2 a plain one, and any space a plain one. */
function plain(text: string): string {
  return text.replace(/[º˚]/g, '°').replace('−', '-').normalize('NFKC').trim().replace(/\s+/g, ' ')
}

/** The two parts of a text such as "14.7 psi". Neither has been checked. */
export function splitUnit(typed: string): { number: string; symbol: string } | undefined {
  const text = plain(typed)
  const [, number, symbol] = (!NUMBER.test(text) && WITH_UNIT.exec(text)) || []
  return number === undefined ? undefined : { number, symbol }
}

// prettier-ignore
const OTHER_SPELLINGS: Record<string, string> = {
  m: 'metre metres meter meters', µm: 'um micron microns', in: 'inch inches', ft: 'foot feet',
  s: 'sec second seconds', ms: 'msec', µs: 'us usec', Pa: 'N/m2 pascal', bar: 'bara', psi: 'psia lbf/in2', psf: 'lbf/ft2',
  K: 'kelvin', '°C': 'C degC celsius', '°F': 'F degF fahrenheit', '°R': 'R degR rankine', 'lb/ft³': 'lbm/ft3',
  'km/h': 'kph', 'ft/s': 'fps', kn: 'kt kts knot knots', '°': 'deg degree degrees', 'lb/s': 'lbm/s',
  'kg/s': 'kg/(s·m) kg/(m·s) kg/s/m kg/(s·m2) kg/(m2·s)', 'J/(kg·K)': 'J/kg/K', 'kJ/(kg·K)': 'kJ/kg/K',
}

const bare = (symbol: string): string => plain(symbol).replace(/[ ·*^().]/g, '')

export interface NamedUnit {
  quantity: Quantity
  unit: Unit
}

const SPELLINGS = QUANTITIES.flatMap((quantity) =>
  unitsFor(quantity).flatMap((unit) =>
    [unit.symbol, ...(OTHER_SPELLINGS[unit.symbol]?.split(' ') ?? [])].map((each) => ({
      spelling: bare(each),
      quantity,
      unit,
    })),
  ),
)

/** In any letter case, except that "mPa" is not "MPa". One of the `expected` quantity comes first. */
export function unitNamed(symbol: string, expected?: Quantity): NamedUnit | undefined {
  const typed = bare(symbol)
  const mindsCase = typed !== typed.toLowerCase() && typed !== typed.toUpperCase()
  const hasOtherPrefix = (spelling: string): boolean => mindsCase && /^m/i.test(typed) && typed[0] !== spelling[0]
  const matches = SPELLINGS.filter(
    ({ spelling }) => spelling.toLowerCase() === typed.toLowerCase() && !hasOtherPrefix(spelling),
  )
  return (
    matches.find(({ quantity }) => quantity === expected) ??
    matches.find(({ spelling }) => spelling === typed) ??
    matches[0]
  )
}
