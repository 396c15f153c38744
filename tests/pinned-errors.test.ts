// If a change is meant to move these errors, `npm run pin` writes them again, and the commit shows by how much.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { EXAMPLE_NAMES } from '../src/storage/examples'
import { measurePin, PINS, PINS_FILE } from '../verification/pins'
import { isThorough } from './support'

const pinned = JSON.parse(readFileSync(PINS_FILE, 'utf8'))

test('the table has every example, and nothing that is not measured', () => {
  expect(Object.keys(pinned)).toEqual([...PINS.keys()])
  expect(new Set(Object.keys(pinned).map((name) => name.split(';')[0]))).toEqual(new Set(EXAMPLE_NAMES))
})

test('no pinned error is more than 15 % above the error that the method must reach', () => {
  for (const [name, { reference }] of PINS) {
    if (reference === Infinity) expect(pinned[name], name).toBe('fails')
    else if (reference) expect(pinned[name][0], name).toBeLessThan(1.15 * reference)
  }
})

const names = [...PINS.keys()].filter(
  (name) => isThorough || !(PINS.get(name).isSlow || /^(sedov|blast|kelvin|four|paper)/.test(name)),
)

test.each(names)('%s has its pinned errors', (name) => {
  const errors = measurePin(PINS.get(name))
  if (pinned[name] === 'fails' || errors === 'fails') expect(errors).toEqual(pinned[name])
  else errors.forEach((error, i) => expect(Math.abs(error / pinned[name][i] - 1), `${errors}`).toBeLessThan(0.02))
})
