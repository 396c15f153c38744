// Units of measure. Inside, every number is in SI; a unit applies only where a number is read or shown.
import { formatNumber } from './wording'

/** A value in SI is `(shown + offset) * factor`. */
export interface Unit {
  symbol: string
  factor: number
  offset: number
}

/** That of a plain number, and of every number in a case without units. */
export const NO_UNIT: Unit = { symbol: '', factor: 1, offset: 0 }

// All exact, by the international yard and pound of 1959.
const [INCH, FOOT, POUND, GRAVITY, ATMOSPHERE] = [0.0254, 0.3048, 0.45359237, 9.80665, 101_325]
const [POUND_FORCE, PSI, RANKINE] = [POUND * GRAVITY, (POUND * GRAVITY) / INCH ** 2, 5 / 9]

type Sizes = Record<string, number | [factor: number, offset: number]>

// prettier-ignore
const SIZES = {
  length: { m: 1, km: 1e3, cm: 1e-2, mm: 1e-3, µm: 1e-6, in: INCH, ft: FOOT },
  area: { 'm²': 1, 'cm²': 1e-4, 'mm²': 1e-6, 'in²': INCH ** 2, 'ft²': FOOT ** 2 },
  time: { s: 1, ms: 1e-3, µs: 1e-6, ns: 1e-9, min: 60 },
  pressure: {
    Pa: 1, hPa: 1e2, kPa: 1e3, MPa: 1e6, GPa: 1e9, bar: 1e5, mbar: 1e2, atm: ATMOSPHERE, psi: PSI,
    psf: POUND_FORCE / FOOT ** 2, Torr: ATMOSPHERE / 760, barg: [1e5, ATMOSPHERE / 1e5], psig: [PSI, ATMOSPHERE / PSI],
  },
  temperature: { K: 1, '°C': [1, 273.15], '°F': [RANKINE, 459.67], '°R': RANKINE },
  density: { 'kg/m³': 1, 'g/cm³': 1e3, 'g/L': 1, 'lb/ft³': POUND / FOOT ** 3, 'slug/ft³': POUND_FORCE / FOOT ** 4 },
  speed: { 'm/s': 1, 'km/s': 1e3, 'km/h': 1 / 3.6, 'ft/s': FOOT, mph: (5280 * FOOT) / 3600, kn: 1852 / 3600 },
  /** A case's angles are in degrees. */
  angle: { '°': 1, rad: 180 / Math.PI },
  massFlow: { 'kg/s': 1, 'g/s': 1e-3, 'kg/min': 1 / 60, 'kg/h': 1 / 3600, 'lb/s': POUND },
  entropy: { 'J/(kg·K)': 1, 'kJ/(kg·K)': 1e3, 'ft·lbf/(lb·°R)': (FOOT * GRAVITY) / RANKINE },
  specificEnergy: { 'J/kg': 1, 'kJ/kg': 1e3, 'MJ/kg': 1e6 },
  rate: { '1/s': 1 },
  mass: { kg: 1, g: 1e-3, mg: 1e-6 },
  momentum: { 'N·s': 1 },
  energy: { J: 1, kJ: 1e3, MJ: 1e6, GJ: 1e9 },
  force: { N: 1, mN: 1e-3, kN: 1e3, MN: 1e6 },
  power: { W: 1, kW: 1e3, MW: 1e6, GW: 1e9 },
} satisfies Record<string, Sizes>

/** What a number measures. A gas constant has the units of `entropy`. */
export type Quantity = keyof typeof SIZES

/** Those that a number is shown in, each from the size in SI at which it takes over. Otherwise it is plain SI. */
const PREFIXES: Partial<Record<Quantity, Record<string, number>>> = {
  length: { µm: 0, mm: 1e-3, m: 0.5, km: 1e4 },
  area: { 'mm²': 0, 'cm²': 1e-3, 'm²': 0.1 },
  time: { ns: 0, µs: 1e-6, ms: 1e-3, s: 1 },
  pressure: { Pa: 0, kPa: 1e3, MPa: 2e6, GPa: 1e9 },
  massFlow: { 'g/s': 0, 'kg/s': 0.1 },
  specificEnergy: { 'J/kg': 0, 'kJ/kg': 1e3, 'MJ/kg': 1e7 },
  mass: { mg: 0, g: 1e-3, kg: 0.1 },
  energy: { J: 0, kJ: 1e4, MJ: 1e7, GJ: 1e10 },
  force: { mN: 0, N: 0.1, kN: 1e4, MN: 1e7 },
  power: { W: 0, kW: 1e4, MW: 1e7, GW: 1e10 },
}

/** The units that the user may choose to be shown. */
export const UNIT_CHOICES = {
  pressure: ['Pa', 'kPa', 'MPa', 'bar', 'atm', 'psi'],
  length: ['m', 'cm', 'mm', 'in', 'ft'],
  temperature: ['K', '°C', '°F', '°R'],
} as const

export type UnitChoice = { -readonly [Key in keyof typeof UNIT_CHOICES]?: (typeof UNIT_CHOICES)[Key][number] }

/** Its SI unit comes first. */
export function unitsFor(quantity: Quantity): Unit[] {
  return Object.entries(SIZES[quantity] as Sizes).map(([symbol, size]) =>
    typeof size === 'number' ? { symbol, factor: size, offset: 0 } : { symbol, factor: size[0], offset: size[1] },
  )
}

export const QUANTITIES = Object.keys(SIZES) as Quantity[]

/** Without the last digit's noise, so that 30 mm is the very number 0.03. */
export function toSI(shown: number, { factor, offset }: Unit): number {
  return factor === 1 && offset === 0 ? shown : Number(((shown + offset) * factor).toPrecision(15))
}

export function fromSI(value: number, { factor, offset }: Unit): number {
  return value / factor - offset
}

/** "Pressure (kPa)". */
export function labelled(label: string, { symbol }: Unit): string {
  return symbol === '' ? label : `${label} (${symbol})`
}

/** "101.3 kPa". The value is in SI. */
export function formatIn(value: number, unit: Unit, digits?: number): string {
  return `${formatNumber(shownValue(value, unit), digits)}${['', '°'].includes(unit.symbol) ? '' : ' '}${unit.symbol}`
}

/** As `fromSI`, but 273.15 K is exactly 0 °C. */
export function shownValue(value: number, unit: Unit): number {
  const shown = fromSI(value, unit)
  return Math.abs(shown) < 1e-12 * unit.offset ? 0 : shown
}

/** A planar flow has its totals, forces and mass flows for each metre of depth, or in 1D for each square metre. */
export type Per = 'm' | 'm²' | undefined

const TOTALS: Quantity[] = ['mass', 'momentum', 'energy', 'massFlow', 'force', 'power']

/** How numbers are shown: in a case without units as they are, and otherwise in the chosen unit or with a prefix that suits. */
export class Units {
  static readonly NONE = new Units(false)

  constructor(
    readonly isSI: boolean,
    private readonly choice: UnitChoice = {},
    readonly per?: Per,
  ) {}

  /** The unit for values in SI of about this size. */
  of(
    quantity: Quantity | undefined,
    size: number,
    per = quantity && TOTALS.includes(quantity) ? this.per : undefined,
  ): Unit {
    if (!this.isSI || quantity === undefined) return NO_UNIT
    const units = unitsFor(quantity)
    const steps = size === 0 ? [] : Object.entries(PREFIXES[quantity] ?? {})
    const symbol =
      this.choice[quantity as keyof UnitChoice] ?? steps.filter(([, from]) => Math.abs(size) >= from).at(-1)?.[0]
    const unit = units.find((each) => each.symbol === symbol) ?? units[0]
    if (!per) return unit
    const [above, below] = unit.symbol.split('/')
    return { ...unit, symbol: below ? `${above}/(${below}·${per})` : `${above}/${per}` }
  }

  /** One unit for all of these values, as on an axis or in a column. */
  across(quantity: Quantity | undefined, values: ArrayLike<number>, per?: Per): Unit {
    const size = Array.from(values).reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0)
    return this.of(quantity, size, per)
  }

  format(quantity: Quantity | undefined, value: number, digits?: number, per?: Per): string {
    return formatIn(value, this.of(quantity, value, per), digits)
  }

  /** "(20, 5) mm", or "x = 20 mm" in 1D. */
  place(point: ArrayLike<number>): string {
    const unit = this.across('length', point)
    const [x, y] = Array.from(point, (coordinate) => formatNumber(fromSI(coordinate, unit)))
    return `${point.length === 1 ? `x = ${x}` : `(${x}, ${y})`} ${unit.symbol}`.trimEnd()
  }
}
