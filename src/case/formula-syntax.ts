// Teaches jsep, which knows JavaScript's expressions, the notation of mathematics.
import jsep from 'jsep'

export type FormulaNode = jsep.CoreExpression

/** Stands on the left of `not`, which is parsed as a binary operator so that it can bind loosely. */
export const NO_OPERAND: jsep.Expression = { type: 'NoOperand' }

interface NumberReader {
  gobbleNumericLiteral(): jsep.Literal
}

const bracketed = new WeakSet<jsep.Expression>()
const lastEmptyToken = new WeakMap<object, number>()

jsep.removeBinaryOp('^')
jsep.addBinaryOp('or', 1)
jsep.addBinaryOp('and', 2)
jsep.addBinaryOp('not', 3, true)
jsep.addBinaryOp('!', 3, true)

jsep.hooks.add('gobble-token', function (token) {
  const ahead = this.expr.slice(this.index, this.index + 4)
  if (/^(not(?![\w$\x80-\uffff])|!(?!=))/.test(ahead)) {
    // This token is empty. Where jsep does not go on to take the operator, it would ask for the token for ever.
    if (lastEmptyToken.get(this) === this.index) this.throwError('Expected something to negate')
    lastEmptyToken.set(this, this.index)
    token.node = NO_OPERAND
  }
  // jsep would read a number itself, but then pass over the hook below.
  else if (/^[\d.]/.test(ahead)) token.node = (this as unknown as NumberReader).gobbleNumericLiteral()
})

// A power is taken as part of its base's token. So it binds to the right, and more tightly than a sign before it.
jsep.hooks.add('after-token', function (token) {
  if (!token.node) return
  if (token.node.type === 'BinaryExpression') bracketed.add(token.node)
  this.gobbleSpaces()
  const operator = ['^', '**'].find((symbol) => this.expr.startsWith(symbol, this.index))
  if (operator === undefined) return
  this.index += operator.length
  const right = this.gobbleToken() || this.throwError('Expected an exponent')
  token.node = { type: 'BinaryExpression', operator: '^', left: token.node, right }
})

export function isBracketed(node: jsep.Expression): boolean {
  return bracketed.has(node)
}

export function parseFormula(source: string): FormulaNode {
  // "x < 0 ?.5 : 1" holds no optional chain, and pasted text often has typeset signs.
  return jsep(source.replaceAll('?.', '? .').replaceAll('−', '-').replaceAll('\u00a0', ' ')) as FormulaNode
}
