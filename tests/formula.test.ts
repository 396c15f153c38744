import { expect, test } from 'vitest'
import { InputError } from '../src/base/errors'
import { compileFormula } from '../src/case/formula'

const evaluate = (source) => compileFormula(source, ['x', 'y']).evaluate(Float64Array.of(3, -2))

test.each([
  ['1 + 2*x - y/4', 7.5],
  ['2^3^2', 512],
  ['-x^2', -9],
  ['-2^2', -4],
  ['(-x)^2', 9],
  ['2^-y', 4],
  ['2^-1^2', 0.5],
  ['2*x^2/3', 6],
  ['2 ^ 2 * 3', 12],
  ['x**2', 9],
  ['1 - -x', 4],
  ['8/2/2', 2],
  ['x^2 + y^2 < 4^2', 1],
  ['1e-1*10', 1],
  ['x > 1 and y > 0', 0],
  ['x > 1 or y > 0 and x < 0', 1],
  ['x > 1 && !(y > 0)', 1],
  ['not x < 1', 1],
  ['not x > 1 or y < 0', 1],
  ['x != 3 || y == -2', 1],
  ['0 < x < 1', 0],
  ['-5 < y <= -2', 1],
  ['(0 < x) < 2', 1],
  ['x < 0 ? 1 : y < 0 ? 2 : 3', 2],
  ['x > 0 and y < 0 ? -x^2 : 1', -9],
  ['not x > 0 ? 5 : 6', 6],
  ['x>0?.5:1', 0.5],
  ['min(x, y, -7) + max(x, y)', -4],
  ['hypot(x, 4) + abs(y) + sqrt(9)^2', 16],
  ['sin(pi/2) + cos(0) + tan(0) + tanh(0) + log(exp(2))', 4],
  ['atan2(1, 1)*4', Math.PI],
])('%s is %d', (source, value) => {
  expect(evaluate(source)).toBeCloseTo(value, 14)
})

test('an undefined value is not taken for false', () => {
  expect(evaluate('sqrt(y) < 1 ? 1 : 2')).toBeNaN()
  expect(evaluate('y > 0 and sqrt(y) < 1')).toBe(0)
})

test.each([
  ['2x', /products with "\*"/],
  ['2(x + 1)', /products with "\*"/],
  ['1,5', /decimals with a point/],
  ['sinn(x)', /did you mean "sin"/],
  ['z + 1', /"z", which has no value/],
  ['atan2(x)', /takes 2/],
  ['x % 2', /"%"/],
  ['x = 2', /cannot be read/],
  ['(x + 1', /unclosed/],
  ['x^', /exponent/],
  ['x not y', /"not"/],
  [' ', /empty/],
  ['('.repeat(4000) + 'x' + ')'.repeat(4000) + '+x'.repeat(600), /deep/],
])('a bad formula is explained (%#)', (source, cause) => {
  expect(() => evaluate(source)).toThrow(cause)
})

test.each([
  'process.exit(1)',
  'constructor',
  'constructor("1")()',
  'this',
  '"1"',
  '[1]',
  'x.constructor',
  '__proto__',
  'toString()',
])('%s is not a formula', (source) => {
  expect(() => evaluate(source)).toThrow(InputError)
})
