import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { conditionOf, proposeCondition, withCondition } from '../src/case/conditions'
import { editCase } from '../src/case/edit'
import { parseAssignment, withValue } from '../src/case/overrides'
import { parseJson } from '../src/case/parse'
import { readTyped } from '../src/base/typed-number'
import { primitive } from '../src/solver/gas'
import { Samples } from '../src/solver/samples'
import { examplePath } from '../src/storage/examples'
import { fixture, gas, random, setUp, square } from './support'

const base = { mesh: square(50), initial: [gas(1, 0, 0, 1)] }
const plate = { file: fixture('gmsh/22-text.msh') }
const typesOf = (document) =>
  Object.fromEntries(
    setUp({ ...base, ...document }).problem.patches.map(({ name, condition }) => [name, condition.type]),
  )

test('with no boundaries at all, everything is a wall', () => {
  expect(typesOf({})).toEqual({ left: 'wall', right: 'wall', bottom: 'wall', top: 'wall' })
})

test('boundaries go by name, by number, in any letter case, and by "*"', () => {
  const boundaries = {
    1: { type: 'Inflow', ...gas(1, 2, 0, 1) },
    7: { type: 'outflow' },
    'Lower Wall': { type: 'symmetry' },
    '*': { type: 'farfield', ...gas(1, 2, 0, 1) },
  }
  expect(typesOf({ mesh: plate, boundaries })).toEqual({
    inlet: 'inflow',
    7: 'outflow',
    'lower wall': 'symmetry',
    untagged: 'farfield',
  })
})

test('a periodic pair may be declared from one side or from both', () => {
  const left = { type: 'periodic', with: 'right' }
  for (const more of [{}, { right: { type: 'periodic', with: 'left' } }]) {
    expect(typesOf({ boundaries: { left, ...more, '*': { type: 'wall' } } })).toEqual({ bottom: 'wall', top: 'wall' })
  }
})

test('later initial entries win, and a jump inside a cell is averaged', () => {
  const initial = [gas(1, 0, 1), { where: 'x > 0.25', ...gas(3, 0, 1) }, { where: 'x > 0.625', ...gas(7, 0, 1) }]
  const { density } = setUp({ mesh: { interval: [0, 1], cells: 4 }, initial, scheme: { name: 'k1t0' } }).initial
  ;[1, 3, 5, 7].forEach((value, cell) => expect(density[cell]).toBeCloseTo(value, 13))
})

test('a formula is only evaluated where its entry applies', () => {
  expect(() =>
    setUp({ ...base, initial: [gas(1, 0, 0, 1), { where: 'x > 0.5', ...gas('x - 0.4', 0, 0, 1) }] }),
  ).not.toThrow()
})

test.each([
  [{ initial: [gas(-1, 0, 0, 1)] }, /initial\[0\]\.density is -1; make it positive/],
  [{ initial: [gas(1, 0, 0, 'x - 0.5')] }, /initial\[0\]\.pressure is -[\d.]+ at \(/],
  [{ initial: [gas(1, 'sqrt(-x)', 0, 1)] }, /velocity\[0\] has no finite value/],
  [{ initial: [gas(1, 0, 1)] }, /has 1 entry, but a 2D mesh needs 2/],
  [{ initial: [gas('1 + t', 0, 0, 1)] }, /"t", which has no value here/],
  [{ mesh: { interval: [0, 1], cells: 4 }, initial: [gas('1 + y', 0, 1)] }, /"y", which has no value here/],
  [{ initial: [{ where: 'x < 0.5', ...gas(1, 0, 0, 1) }] }, /gives no state at/],
  [{ initial: [{ densty: 1, velocity: [0, 0], pressure: 1 }] }, /densty is not a known key; did you mean "density"/],
  [{ initial: [] }, /at least one state/],
  [{ gas: { gamma: 1 } }, /gas\.gamma must be a number above 1, not 1/],
  [{ time: {} }, /time\.end is missing/],
  [{ scheme: { name: 'K2T2' } }, /did you mean "K2T1"/],
  [{ mesh: { ...square(10), interval: [0, 1] } }, /exactly one/],
  [{ scheme: { name: 'K1T0', stabilization: 'adaptive' } }, /scheme\.stabilization cannot be "adaptive" with K1T0/],
  [{ scheme: { name: 'FV', stabilization: 'jump' } }, /no continuous velocity/],
  [{ compare: [{ name: 'FV', correction: false }] }, /compare\[0\]\.correction cannot be off with FV/],
  [{ initial: [{ mach: 1, pressure: 1 }] }, /needs "density" or "temperature"/],
  [{ initial: [{ ...gas(1, 0, 0, 1), mach: 1 }] }, /mach cannot be given together with "velocity"/],
  [{ time: { steady: true, end: 1 } }, /does not apply to a steady case/],
  [{ mesh: square(1e12) }, /mesh\.cells must be a whole number/],
  [{ version: 2, future: true }, /update Staggerflow/],
  [{ definitions: { x: 1 } }, /definitions\.x cannot be defined/],
  [{ definitions: { a: 'b', b: 1 } }, /"b", which has no value/],
  [
    { boundaries: { lefft: { type: 'wall' } } },
    /no boundary "lefft", only "left", "right", "bottom" and "top"; did you mean "left"/,
  ],
  [{ boundaries: { left: { type: 'wall' } } }, /no condition for "right", "bottom" and "top"/],
  [{ boundaries: { '*': { type: 'outlet' } } }, /did you mean "outflow"/],
  [{ boundaries: { '*': { type: 'inflow' } } }, /pressure is missing/],
  [{ boundaries: { '*': { type: 'outflow', pressure: 0 } } }, /pressure is 0; make it positive/],
  [{ boundaries: { left: { type: 'periodic', with: 'right' }, right: { type: 'wall' } } }, /two conditions/],
  [{ boundaries: { left: { type: 'periodic', with: 'top' }, '*': { type: 'wall' } } }, /cannot be periodic/],
  [{ mesh: plate, boundaries: { inlet: { type: 'wall' }, 1: { type: 'outflow' } } }, /two conditions/],
])('%j is refused', (change, cause) => {
  expect(() => setUp({ ...base, ...change })).toThrow(cause)
})

test.each([
  ['{\n"a": 1\n"b": 2 }', /line 3: a comma is missing/],
  ['{ "a": 1,4 }', /decimals take a point/],
  ['{ "a": 1,\n "a": 2 }', /line 2: "a" is given twice/],
  ['{ "file": "C:\\meshes\\a.msh" }', /backslash/],
  ['['.repeat(100_000), /nest/],
  ['', /empty/],
])('broken JSON is explained (%#)', (text, cause) => {
  expect(() => parseJson(text)).toThrow(cause)
})

test.each([
  ['time.end=0.5', { time: { end: 0.5 } }],
  ['list.1=x^2', { list: [1, 'x^2'] }],
  ['list[0]=[1,2]', { list: [[1, 2], 2] }],
  ['boundaries["a.b"].type=wall', { boundaries: { 'a.b': { type: 'wall' } } }],
  ['where=x==1', { where: 'x==1' }],
])('--set %s', (assignment, expected) => {
  const { path, value } = parseAssignment(assignment)
  expect(withValue({ list: [1, 2] }, path, value)).toEqual({ list: [1, 2], ...expected })
})

test('--set cannot reach a prototype', () => {
  withValue({}, ['__proto__', 'polluted'], true)
  expect({}.polluted).toBeUndefined()
})

describe('editing', () => {
  const text = readFileSync(examplePath('wedge'), 'utf8')
  test.each([
    [['time', 'end'], 2],
    [['gas', 'gamma'], 1.3],
    [['initial', 1], { where: 'x < 1', ...gas(1, 0, 0, 1) }],
    [['boundaries', 'a "b"'], { type: 'wall' }],
    [['boundaries', 'outlet', 'pressure'], '1 + t'],
    [['time', 'frames'], undefined],
    [['description'], undefined],
    [['scheme', 'cfl'], undefined],
  ])('%j changes that key alone, and keeps the comments', (path, value) => {
    const edited = editCase(text, path, value)
    const expected = path[0] === 'scheme' ? parseJson(text) : withValue(parseJson(text), path, value)
    expect(parseJson(edited)).toEqual(expected)
    expect(edited).toContain('// The sound speed is 1.')
  })

  test('removing the last entry of a list leaves the others whole', () => {
    expect(parseJson(editCase('{ "a": [{ "b": 1 }, { "b": 2 }] }', ['a', 1], undefined))).toEqual({ a: [{ b: 1 }] })
    expect(parseJson(editCase('{ "a": { "b": 1, } }', ['a', 'b'], undefined))).toEqual({ a: {} })
  })

  test('a periodic pair is made and broken as a whole', () => {
    const mesh = { boundaries: ['left', 'right', 'top'].map((name) => ({ name })) }
    const apply = (text, name, spec) =>
      withCondition(parseJson(text).boundaries, mesh, name, spec).reduce(
        (edited, edit) => editCase(edited, ...edit),
        text,
      )
    const types = (text) =>
      mesh.boundaries.map(({ name }) => conditionOf(parseJson(text).boundaries, mesh, name).spec.type)
    const paired = apply('{}', 'left', { type: 'periodic', with: 'right' })
    expect(types(paired)).toEqual(['periodic', 'periodic', 'wall'])
    expect(types(apply(paired, 'right', { type: 'outflow' }))).toEqual(['wall', 'outflow', 'wall'])
  })
})

test.each([
  ['velocity-inlet-5', 'inflow'],
  ['pressure-outlet-7', 'outflow'],
  ['FarField', 'farfield'],
  ['inlet_wall', 'wall'],
  ['wing', 'wall'],
  ['airfoil', 'wall'],
])('%s is proposed as %s', (name, type) => {
  expect(proposeCondition(name, gas(1, 0, 0, 1)).type).toBe(type)
})

test.each([
  ['1,4', 1.4],
  [' 1.4 ', 1.4],
  ['0,125', 0.125],
  ['−2e-3', -0.002],
  ['1,000,000', 1e6],
  ['101 325', 101325],
  ['101,325', '101,325'],
  ['1.4x', '1.4x'],
  ['', ''],
])('%j typed in a field is %j', (typed, value) => {
  expect(readTyped(typed)).toBe(value)
})

test('a state is the same to the bit at many points at once as at each by itself', () => {
  const { problem } = setUp({
    mesh: square(20),
    gas: { gasConstant: 3 },
    definitions: { r: 'hypot(x, y - 0.5)', wave: 'r < 0.3 or not (x > y) ? sin(9*r)^2 : exp(-r)^1.5' },
    initial: [
      gas('1 + wave', 'atan2(y, x + 1)', '-tanh(r)', 'max(1, 2*abs(x))'),
      // Its pressure has no value where it does not apply.
      { where: 'x > 0.5', temperature: '2 + log(1 + y)', mach: 'min(x, y)', angle: '40*y', pressure: 'sqrt(x - 0.4)' },
    ],
  })
  const [samples, next, here] = [new Samples(), random(5), primitive()]
  samples.count = 300
  for (const places of [samples.x, samples.y]) places.set(places.map(next))
  expect(problem.initial.atMany(samples, 0)).toBe(true)
  for (let i = 0; i < samples.count; i++) {
    problem.initial(samples.x[i], samples.y[i], 0, here)
    expect(here).toEqual(primitive(samples.density[i], samples.velocityX[i], samples.velocityY[i], samples.pressure[i]))
  }
})
