// What point probes record between two frames, and the fields that follow from it.
import { compileFormula } from '../case/formula'
import { DEFAULT_FORMULA, FORMULA_VARIABLES, type ViewSpec } from '../case/view'
import { locatorOf } from '../mesh/locate'
import type { Point } from '../mesh/mesher/shapes'
import { CellSampler } from '../solver/elements/sampler'
import { type Gas, mixtureOf, type Primitive } from '../solver/gas'
import { fieldOf } from './fields'
import type { Trace } from './frame'
import { probe } from './probes'
import type { Solution } from './solution'

/** Steps with the same points. A row has the step, the time, and then `numbersOf` the gas at each point. */
export interface ProbeRecord {
  points: Point[]
  width: number
  rows: Float64Array
}

export type FieldChoice = Pick<ViewSpec, 'field' | 'formula'>

/** One moment. It has the fields at each point, but for what was not recorded between frames. */
export interface Reading {
  time: number
  steps: number
  values: ((number | undefined)[] | undefined)[]
}

/** These take more than the gas at one point, so only a frame has them. */
const FRAME_FIELDS: string[] = ['vorticity', 'schlieren', 'shock_sensor', 'level']

/** A trace with more rows keeps only the extremes of each of so many parts, which a chart shows just the same. */
const [MOST_TRACE_ROWS, TRACE_PARTS] = [50_000, 2500]

export function numbersPerPoint({ components }: Gas): number {
  return components ? 6 + components.length : 4
}

export function numbersOf({ density, velocityX, velocityY, pressure, mixture }: Primitive): number[] {
  const plain = [density, velocityX, velocityY, pressure]
  return mixture ? [...plain, mixture.gamma, mixture.capacity, ...mixture.fractions] : plain
}

/** Gives a field's reader the gas that was recorded, in place of a cell's. */
class Replay extends CellSampler {
  numbers: Float64Array = new Float64Array()

  override at(_: unknown, out: Primitive): Primitive {
    const { numbers, gas } = this
    ;[out.density, out.velocityX, out.velocityY, out.pressure] = numbers
    if (gas.components)
      out.mixture = { ...mixtureOf(gas.components, [...numbers.subarray(6)], numbers[5]), gamma: numbers[4] }
    return out
  }
}

function isRecorded({ field = 'density', formula = DEFAULT_FORMULA }: FieldChoice): boolean {
  const reads = field === 'formula' ? [...compileFormula(formula, [...FORMULA_VARIABLES]).reads] : []
  return ![field, ...reads.map((i) => FORMULA_VARIABLES[i])].some((name) => FRAME_FIELDS.includes(name))
}

/** Those of the steps that led to a frame, and last the frame's own. */
export function readingsOf(
  frame: { solution: Solution; time: number; steps: number },
  records: ProbeRecord[],
  choices: FieldChoice[],
  points: Point[],
): Reading[] {
  const { solution } = frame
  const { mesh } = solution.space
  const fields = choices.map(fieldOf)
  const columns = probe(frame, fields, points)
  const own = points.map((_, i) => columns.map((column) => column[i]))
  const last = { time: frame.time, steps: frame.steps, values: own }
  const recorded = choices.map(isRecorded)
  if (records.length === 0 || !recorded.includes(true)) return [last]

  const [replay, size] = [new Replay(solution.space, solution.gas), numbersPerPoint(solution.gas)]
  const places = points.map(([x, y]) => {
    const location = locatorOf(mesh).locate(x, mesh.dimension === 1 ? 0 : y)
    return location && { cell: location.cell, point: replay.element.tabulate({ ...location, weight: 1 }) }
  })
  const readings: Reading[] = []
  for (const { points: watched, width, rows } of records) {
    const slots = points.map(([x, y]) =>
      watched.findIndex((each) => each[0] === x && (mesh.dimension === 1 || each[1] === y)),
    )
    for (let row = 0; row < rows.length && slots.some((slot) => slot >= 0); row += width) {
      const [steps, time] = rows.subarray(row, row + 2)
      const readers = fields.map((field, k) => (recorded[k] ? field.reader(solution, time) : undefined))
      const values = places.map((place, i) => {
        if (slots[i] < 0 || !place) return undefined
        replay.cell = place.cell
        replay.numbers = rows.subarray(row + 2 + size * slots[i], row + 2 + size * (slots[i] + 1))
        return readers.map((read) => read?.(replay, place.point))
      })
      if (steps < frame.steps) readings.push({ time, steps, values })
      // On an edge between two cells, the series keeps to the one that it was recorded in.
      else last.values = own.map((each, i) => each.map((value, k) => values[i]?.[k] ?? value))
    }
  }
  return [...readings, last]
}

/** Of the readings' first field. Where a point was not recorded, it goes straight from one of its values to the next. */
export function traceOf(readings: Reading[], isSteady: boolean): Trace {
  const clocks = readings.map(({ time, steps }) => (isSteady ? steps : time))
  const count = readings[0]?.values.length ?? 0
  const columns = Array.from({ length: count }, (_, i) => {
    const column = new Float64Array(readings.length)
    let known = 0
    readings.forEach(({ values }, row) => {
      const value = values[i]?.[0]
      if (value === undefined) return
      const slope = (value - column[known]) / (clocks[row] - clocks[known])
      for (let k = known + 1; k < row; k++) column[k] = column[known] + slope * (clocks[k] - clocks[known])
      column[(known = row)] = value
    })
    return column
  })
  const kept = readings.length > MOST_TRACE_ROWS ? extremesIn(columns) : [...readings.keys()]
  return {
    clocks: kept.map((row) => clocks[row]),
    rows: kept.map((row) => new Float64Array(count).map((_, i) => columns[i][row])),
  }
}

/** The rows that have them, with both ends and any gap. */
function extremesIn(columns: Float64Array[]): number[] {
  const { length } = columns[0]
  const [kept, part] = [new Set([0, length - 1]), Math.ceil(length / TRACE_PARTS)]
  for (const column of columns) {
    for (let first = 0; first < length; first += part) {
      let [low, high] = [first, first]
      for (let row = first; row < Math.min(length, first + part); row++) {
        if (column[row] < column[low] || Number.isNaN(column[row])) low = row
        if (column[row] > column[high]) high = row
      }
      kept.add(low).add(high)
    }
  }
  return [...kept].sort((a, b) => a - b)
}
