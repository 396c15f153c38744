// A formula as a list of operations on registers. One loop over numbers is several times faster than a tree of closures.
import { MOST_SAMPLES } from '../solver/samples'

export const enum Operation {
  Variable,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Negate,
  Less,
  AtMost,
  Equal,
  Not,
  And,
  Or,
  Choose,
  Sin,
  Cos,
  Tan,
  Tanh,
  Exp,
  Log,
  Sqrt,
  Abs,
  Atan2,
  Min,
  Max,
  Hypot,
}

/** The position of a value among a program's registers. */
export type Register = number

/** An operation, the register of its result, and three operands. */
const INSTRUCTION_LENGTH = 5

export interface Program {
  /** It is given the values of its variables in the order in which they were named. */
  evaluate(variables: Float64Array): number
  /** The same at `count` points, with a row of `MOST_SAMPLES` for each variable. The result holds until the next call. */
  evaluateMany(variables: Float64Array, count: number): Float64Array
}

export class ProgramBuilder {
  private readonly code: number[] = []
  private readonly registers: number[] = []

  constant(value: number): Register {
    return this.registers.push(value) - 1
  }

  /** The operand of `Variable` is the variable's position. */
  add(operation: Operation, a: Register, b = a, c = a): Register {
    const result = this.constant(NaN)
    this.code.push(operation, result, a, b, c)
    return result
  }

  finish(result: Register): Program {
    const [code, registers] = [Int32Array.from(this.code), Float64Array.from(this.registers)]
    let rows: Float64Array | undefined
    return {
      evaluate(variables) {
        execute(code, registers, variables, 1, 1)
        return registers[result]
      },
      evaluateMany(variables, count) {
        if (!rows) {
          rows = new Float64Array(MOST_SAMPLES * registers.length)
          for (let r = 0; r < registers.length; r++) rows.fill(registers[r], r * MOST_SAMPLES, (r + 1) * MOST_SAMPLES)
        }
        execute(code, rows, variables, MOST_SAMPLES, count)
        return rows.subarray(result * MOST_SAMPLES, (result + 1) * MOST_SAMPLES)
      },
    }
  }
}

/** Whole and half exponents, which gas dynamics is full of, need no logarithm. */
function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base
  if (!(exponent > 0 && exponent <= 8 && Number.isInteger(2 * exponent))) return base ** exponent
  let result = Number.isInteger(exponent) ? 1 : Math.sqrt(base)
  for (let factors = 1; factors <= exponent; factors++) result *= base
  return result
}

/** 1 or 0; but an undefined value stays undefined, so that it is reported and not taken for false. */
function truth(value: number): number {
  return Number.isNaN(value) ? NaN : Number(value !== 0)
}

function verdict(holds: boolean, a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds)
}

function choice(condition: number, then: number, otherwise: number): number {
  return condition === 0 ? otherwise : Number.isNaN(condition) ? NaN : then
}

/** Each register and each variable is a row of `width` values, of which the first `n` count. */
// prettier-ignore
function execute(code: Int32Array, r: Float64Array, variables: Float64Array, width: number, n: number): void {
  for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
    const to = width * code[at + 1]
    const a = width * code[at + 2]
    const b = width * code[at + 3]
    const c = width * code[at + 4]
    switch (code[at]) {
      case Operation.Variable: for (let i = 0; i < n; i++) r[to + i] = variables[a + i]; break
      case Operation.Add: for (let i = 0; i < n; i++) r[to + i] = r[a + i] + r[b + i]; break
      case Operation.Subtract: for (let i = 0; i < n; i++) r[to + i] = r[a + i] - r[b + i]; break
      case Operation.Multiply: for (let i = 0; i < n; i++) r[to + i] = r[a + i] * r[b + i]; break
      case Operation.Divide: for (let i = 0; i < n; i++) r[to + i] = r[a + i] / r[b + i]; break
      case Operation.Power: for (let i = 0; i < n; i++) r[to + i] = power(r[a + i], r[b + i]); break
      case Operation.Negate: for (let i = 0; i < n; i++) r[to + i] = -r[a + i]; break
      case Operation.Less: for (let i = 0; i < n; i++) r[to + i] = verdict(r[a + i] < r[b + i], r[a + i], r[b + i]); break
      case Operation.AtMost: for (let i = 0; i < n; i++) r[to + i] = verdict(r[a + i] <= r[b + i], r[a + i], r[b + i]); break
      case Operation.Equal: for (let i = 0; i < n; i++) r[to + i] = verdict(r[a + i] === r[b + i], r[a + i], r[b + i]); break
      case Operation.Not: for (let i = 0; i < n; i++) r[to + i] = 1 - truth(r[a + i]); break
      case Operation.And: for (let i = 0; i < n; i++) r[to + i] = truth(r[a + i]) && truth(r[b + i]); break
      case Operation.Or: for (let i = 0; i < n; i++) r[to + i] = r[a + i] === 0 ? truth(r[b + i]) : truth(r[a + i]); break
      case Operation.Choose: for (let i = 0; i < n; i++) r[to + i] = choice(r[a + i], r[b + i], r[c + i]); break
      case Operation.Sin: for (let i = 0; i < n; i++) r[to + i] = Math.sin(r[a + i]); break
      case Operation.Cos: for (let i = 0; i < n; i++) r[to + i] = Math.cos(r[a + i]); break
      case Operation.Tan: for (let i = 0; i < n; i++) r[to + i] = Math.tan(r[a + i]); break
      case Operation.Tanh: for (let i = 0; i < n; i++) r[to + i] = Math.tanh(r[a + i]); break
      case Operation.Exp: for (let i = 0; i < n; i++) r[to + i] = Math.exp(r[a + i]); break
      case Operation.Log: for (let i = 0; i < n; i++) r[to + i] = Math.log(r[a + i]); break
      case Operation.Sqrt: for (let i = 0; i < n; i++) r[to + i] = Math.sqrt(r[a + i]); break
      case Operation.Abs: for (let i = 0; i < n; i++) r[to + i] = Math.abs(r[a + i]); break
      case Operation.Atan2: for (let i = 0; i < n; i++) r[to + i] = Math.atan2(r[a + i], r[b + i]); break
      case Operation.Min: for (let i = 0; i < n; i++) r[to + i] = Math.min(r[a + i], r[b + i]); break
      case Operation.Max: for (let i = 0; i < n; i++) r[to + i] = Math.max(r[a + i], r[b + i]); break
      case Operation.Hypot: for (let i = 0; i < n; i++) r[to + i] = Math.hypot(r[a + i], r[b + i]); break
    }
  }
}
