import { readFileSync } from 'node:fs'
import Ajv from 'ajv/dist/2020'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { caseSchema } from '../src/case/schema'
import { EXAMPLE_NAMES } from '../src/storage/examples'
import { packagePath } from '../src/storage/installation'
import { example } from './support'

const PATH = packagePath('resources', 'case.schema.json')

// After a change to the case's keys, `npx vitest run schema --update` writes the file anew.
test('the shipped JSON Schema is that of the case', async () => {
  const schema = {
    title: 'Staggerflow case',
    allowComments: true,
    allowTrailingCommas: true,
    ...z.toJSONSchema(caseSchema, {
      // A value with a unit has become a number by the time that the case's own schema sees it.
      override({ jsonSchema }) {
        if (jsonSchema.type === 'number')
          Object.assign(jsonSchema, { type: ['number', 'string'], pattern: '[0-9] ?[^ 0-9.,]' })
      },
    }),
  }
  await expect(`${JSON.stringify(schema, null, 1)}\n`).toMatchFileSnapshot(PATH)
})

test('another validator accepts every example by it, and refuses slips', () => {
  const isValid = new Ajv({ strict: false }).compile(JSON.parse(readFileSync(PATH, 'utf8')))
  const check = (document) => isValid(JSON.parse(JSON.stringify(document)))
  expect(EXAMPLE_NAMES.filter((name) => !check(example(name)))).toEqual([])
  for (const slip of [
    { gass: {} },
    { scheme: { name: 'K3' } },
    { time: undefined },
    { boundaries: { left: { type: 'inflow' } } },
  ])
    expect(check({ ...example('sod'), ...slip }), JSON.stringify(slip)).toBe(false)
})
