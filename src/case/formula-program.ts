// A formula as a list of operations on registers. One loop over numbers is several times faster than a tree of closures.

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

  finish(result: Register): (variables: Float64Array) => number {
    const [code, registers] = [Int32Array.from(this.code), Float64Array.from(this.registers)]
    return (variables) => {
      execute(code, registers, variables)
      return registers[result]
    }
  }
}

/** Whole and half exponents, which gas dynamics is full of, need no logarithm. */
function power(base: number, exponent: number): number {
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

// prettier-ignore
function execute(code: Int32Array, r: Float64Array, variables: Float64Array): void {
  for (let i = 0; i < code.length; i += INSTRUCTION_LENGTH) {
    const to = code[i + 1]
    if (code[i] === Operation.Variable) {
      r[to] = variables[code[i + 2]]
      continue
    }
    const a = r[code[i + 2]]
    const b = r[code[i + 3]]
    switch (code[i]) {
      case Operation.Add: r[to] = a + b; break
      case Operation.Subtract: r[to] = a - b; break
      case Operation.Multiply: r[to] = a * b; break
      case Operation.Divide: r[to] = a / b; break
      case Operation.Power: r[to] = b === 2 ? a * a : power(a, b); break
      case Operation.Negate: r[to] = -a; break
      case Operation.Less: r[to] = verdict(a < b, a, b); break
      case Operation.AtMost: r[to] = verdict(a <= b, a, b); break
      case Operation.Equal: r[to] = verdict(a === b, a, b); break
      case Operation.Not: r[to] = 1 - truth(a); break
      case Operation.And: r[to] = truth(a) && truth(b); break
      case Operation.Or: r[to] = a === 0 ? truth(b) : truth(a); break
      case Operation.Choose: r[to] = a === 0 ? r[code[i + 4]] : Number.isNaN(a) ? NaN : b; break
      case Operation.Sin: r[to] = Math.sin(a); break
      case Operation.Cos: r[to] = Math.cos(a); break
      case Operation.Tan: r[to] = Math.tan(a); break
      case Operation.Tanh: r[to] = Math.tanh(a); break
      case Operation.Exp: r[to] = Math.exp(a); break
      case Operation.Log: r[to] = Math.log(a); break
      case Operation.Sqrt: r[to] = Math.sqrt(a); break
      case Operation.Abs: r[to] = Math.abs(a); break
      case Operation.Atan2: r[to] = Math.atan2(a, b); break
      case Operation.Min: r[to] = Math.min(a, b); break
      case Operation.Max: r[to] = Math.max(a, b); break
      case Operation.Hypot: r[to] = Math.hypot(a, b); break
    }
  }
}
