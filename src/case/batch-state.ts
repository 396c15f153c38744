// A case's states at many points at once. It leaves several gases, the rarer forms of a state, and every fault, to `Scope`, which can name the place.
import { type Gas, isPositive, soundSpeed } from '../solver/gas'
import { type Flow, MOST_SAMPLES, type Samples } from '../solver/samples'
import type { Formula } from './formula'
import type { BoundaryState, StateSpec, Value } from './schema'

/** Writes a state wherever `where` is not 0. False if a value there is at fault. */
type BatchReader = (out: Samples, where?: Float64Array) => boolean

function isPlain(state: BoundaryState): state is StateSpec & { where?: Value } {
  const values = [state.pressure, state.density, state.temperature, state.mach, state.angle, ...(state.velocity ?? [])]
  return state.pressure !== undefined && values.every((value) => typeof value !== 'object')
}

/** The values of a scope's variables, each in a row of `MOST_SAMPLES`. */
export class BatchScope {
  private values?: Float64Array
  private count = 0

  /** The variables are x, y, t and the definitions. `compile` is given only formulas that have been checked. */
  constructor(
    private readonly gas: Gas,
    private readonly definitions: Formula[],
    private readonly compile: (source: Value) => Formula,
  ) {}

  /** Later entries win where their condition holds. The first must have none. */
  flowOf(entries: (BoundaryState & { where?: Value })[]): Flow['atMany'] {
    if (!entries.every(isPlain)) return undefined
    const layers = entries.map((entry) => ({
      holds: entry.where === undefined ? undefined : this.quantity(entry.where),
      read: this.state(entry),
    }))
    return (out, time) => {
      this.moveTo(out, time)
      return layers.every(({ holds, read }) => {
        const where = holds?.()
        for (let i = 0; where && i < out.count; i++) if (!Number.isFinite(where[i])) return false
        return read(out, where)
      })
    }
  }

  private moveTo({ x, y, count }: Samples, time: number): void {
    const values = (this.values ??= new Float64Array((3 + this.definitions.length) * MOST_SAMPLES))
    this.count = count
    values.set(x)
    values.set(y, MOST_SAMPLES)
    values.fill(time, 2 * MOST_SAMPLES, 3 * MOST_SAMPLES)
    this.definitions.forEach((formula, i) => values.set(formula.evaluateMany(values, count), (3 + i) * MOST_SAMPLES))
  }

  /** Its values at the points that the scope was last moved to. */
  private quantity(source: Value): () => Float64Array {
    let formula: Formula | undefined
    return () => (formula ??= this.compile(source)).evaluateMany(this.values ?? new Float64Array(), this.count)
  }

  private state(spec: StateSpec): BatchReader {
    const { gas } = this
    const [isByDensity, isByVelocity] = [spec.temperature === undefined, spec.velocity !== undefined]
    const motion = spec.velocity ?? [spec.mach ?? 0, spec.angle ?? 0]
    const sources = [spec.pressure ?? NaN, spec.temperature ?? spec.density ?? NaN, motion[0], motion[1] ?? 0]
    const quantities = sources.map((source) => this.quantity(source))
    return (out, where) => {
      const [pressure, thermal, first, second] = quantities.map((quantity) => quantity())
      for (let i = 0; i < out.count; i++) {
        if (where && where[i] === 0) continue
        if (!isPositive(pressure[i]) || !isPositive(thermal[i]) || !Number.isFinite(first[i] + second[i])) return false
        out.pressure[i] = pressure[i]
        out.density[i] = isByDensity ? thermal[i] : pressure[i] / (gas.gasConstant * thermal[i])
        if (isByVelocity) {
          out.velocityX[i] = first[i]
          out.velocityY[i] = second[i]
          continue
        }
        const speed = first[i] * soundSpeed(gas, out.density[i], pressure[i])
        out.velocityX[i] = speed * Math.cos((second[i] * Math.PI) / 180)
        out.velocityY[i] = speed * Math.sin((second[i] * Math.PI) / 180)
      }
      return true
    }
  }
}
