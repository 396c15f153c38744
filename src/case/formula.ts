// Formulas are parsed into a tree and turned into a list of operations. Nothing that a user writes is ever run as code.
import type jsep from 'jsep'
import { InputError, messageOf } from '../base/errors'
import { countOf, quote, suggest } from '../base/wording'
import { Operation, type Program, ProgramBuilder, type Register } from './formula-program'
import { type FormulaNode, isBracketed, NO_OPERAND, parseFormula } from './formula-syntax'

export interface Formula extends Program {
  /** The positions of the variables that it reads. */
  reads: Set<number>
}

const MOST_CHARACTERS = 10_000
const MOST_DEPTH = 500
const TOO_DEEP = `nests more than ${MOST_DEPTH} deep; split it with "definitions".`

const OPERATORS = new Map([
  ['+', Operation.Add],
  ['-', Operation.Subtract],
  ['*', Operation.Multiply],
  ['/', Operation.Divide],
  ['^', Operation.Power],
  ['&&', Operation.And],
  ['||', Operation.Or],
  ['<', Operation.Less],
  ['<=', Operation.AtMost],
  ['==', Operation.Equal],
])

const SYNONYMS: Record<string, string> = { and: '&&', or: '||', not: '!' }

/** Each function's operation, and the least and the most values that it takes. */
const FUNCTIONS = new Map<string, [Operation, number, number]>([
  ['sin', [Operation.Sin, 1, 1]],
  ['cos', [Operation.Cos, 1, 1]],
  ['tan', [Operation.Tan, 1, 1]],
  ['tanh', [Operation.Tanh, 1, 1]],
  ['exp', [Operation.Exp, 1, 1]],
  ['log', [Operation.Log, 1, 1]],
  ['sqrt', [Operation.Sqrt, 1, 1]],
  ['abs', [Operation.Abs, 1, 1]],
  ['atan2', [Operation.Atan2, 2, 2]],
  ['min', [Operation.Min, 2, Infinity]],
  ['max', [Operation.Max, 2, Infinity]],
  ['hypot', [Operation.Hypot, 2, Infinity]],
])

export const RESERVED_NAMES = [
  'x',
  'y',
  't',
  'pi',
  'and',
  'or',
  'not',
  'true',
  'false',
  'null',
  'this',
  ...FUNCTIONS.keys(),
]

function isOrdering(operator: string): boolean {
  return /^[<>]=?$/.test(operator)
}

/** `variables` may have holes, for positions that this formula must not read. */
export function compileFormula(source: string | number, variables: (string | undefined)[]): Formula {
  const reads = new Set<number>()
  const program = new ProgramBuilder()
  if (typeof source === 'number') return { reads, ...program.finish(program.constant(source)) }
  if (source.length > MOST_CHARACTERS)
    throw new InputError(`a formula may have at most ${countOf(MOST_CHARACTERS, 'character')}.`)
  const refuse = (fault: string): never => {
    throw new InputError(`the formula ${quote(source)} ${fault}`)
  }
  const refuseOperator = (operator: string): never => refuse(`uses ${quote(operator)}, which is not an operator here.`)

  function compile(node: FormulaNode, depth: number): Register {
    if (depth > MOST_DEPTH) refuse(TOO_DEEP)
    const child = (inner: jsep.Expression): Register => compile(inner as FormulaNode, depth + 1)
    switch (node.type) {
      case 'Literal': {
        const { value } = node
        return typeof value === 'string' || value === null
          ? refuse(`holds ${node.raw}, which is not a number.`)
          : program.constant(Number(value))
      }
      case 'Identifier':
        return compileName(node.name)
      case 'UnaryExpression': {
        const operand = child(node.argument)
        if (node.operator === '-') return program.add(Operation.Negate, operand)
        return node.operator === '+' ? operand : refuseOperator(node.operator)
      }
      case 'BinaryExpression':
        return compileBinary(node, child)
      case 'ConditionalExpression': {
        const [test, then, otherwise] = [node.test, node.consequent, node.alternate].map(child)
        return program.add(Operation.Choose, test, then, otherwise)
      }
      case 'CallExpression':
        return compileCall(node, node.arguments.map(child))
      default:
        return refuse(
          String(source).trim() === ''
            ? 'is empty; give a number or a formula.'
            : 'is not one expression; write products with "*" and decimals with a point.',
        )
    }
  }

  function compileName(name: string): Register {
    if (name === 'pi') return program.constant(Math.PI)
    const position = variables.indexOf(name)
    if (position < 0) {
      const known = [...variables.filter((variable) => variable !== undefined), 'pi']
      refuse(`uses ${quote(name)}, which has no value here; ${suggest(name, known)}`)
    }
    reads.add(position)
    return program.add(Operation.Variable, position)
  }

  function compileBinary(node: jsep.BinaryExpression, child: (inner: jsep.Expression) => Register): Register {
    const operator = SYNONYMS[node.operator] ?? node.operator
    const left = node.left as FormulaNode
    if (operator === '!') {
      if (left !== NO_OPERAND) refuse('has a value right before "not"; put "not" and its condition in brackets.')
      return program.add(Operation.Not, child(node.right))
    }
    if (isOrdering(operator) && left.type === 'BinaryExpression' && isOrdering(left.operator) && !isBracketed(left)) {
      // 0 < x < 1 means what it says.
      return child({ type: 'BinaryExpression', operator: '&&', left, right: { ...node, left: left.right } })
    }
    const [a, b] = [child(left), child(node.right)]
    if (operator === '>') return program.add(Operation.Less, b, a)
    if (operator === '>=') return program.add(Operation.AtMost, b, a)
    if (operator === '!=') return program.add(Operation.Not, program.add(Operation.Equal, a, b))
    return program.add(OPERATORS.get(operator) ?? refuseOperator(operator), a, b)
  }

  function compileCall({ callee }: jsep.CallExpression, operands: Register[]): Register {
    if (callee.type !== 'Identifier') refuse('has brackets right after a value; write products with "*".')
    const { name } = callee as jsep.Identifier
    const [operation, least, most] =
      FUNCTIONS.get(name) ??
      refuse(`calls ${quote(name)}, which is not a function; ${suggest(name, [...FUNCTIONS.keys()])}`)
    if (operands.length < least || operands.length > most) {
      refuse(
        `gives ${name} ${countOf(operands.length, 'value')}, but it takes ${least}${most > least ? ' or more' : ''}.`,
      )
    }
    const [first, ...rest] = operands
    if (rest.length === 0) return program.add(operation, first)
    return rest.reduce((a, b) => program.add(operation, a, b), first)
  }

  function parse(text: string): FormulaNode {
    try {
      return parseFormula(text)
    } catch (error) {
      const cause = messageOf(error).replace(/^./, (letter) => letter.toLowerCase())
      if (error instanceof RangeError) return refuse(TOO_DEEP)
      if (cause.startsWith('variable names cannot'))
        return refuse('has a name right after a number; write products with "*".')
      return refuse(`cannot be read: ${cause}.`)
    }
  }

  return { reads, ...program.finish(compile(parse(source), 0)) }
}
