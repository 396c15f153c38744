import { existsSync, readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { Run } from '../src/run'
import { summarize } from '../src/run/summary'
import { EXAMPLE_NAMES } from '../src/storage/examples'
import { packagePath } from '../src/storage/installation'
import { setUpExample } from '../verification/measures'
import { example, isThorough, temporaryFolder } from './support'

test('every case in the examples’ folder is listed, and has a picture', () => {
  const files = readdirSync(packagePath('resources', 'examples')).filter((name) => name.endsWith('.jsonc'))
  expect(files.map((name) => name.replace('.jsonc', '')).sort()).toEqual([...EXAMPLE_NAMES].sort())
  expect(EXAMPLE_NAMES.filter((name) => !existsSync(packagePath('resources', 'gallery', `${name}.png`)))).toEqual([])
})

test('only the paper’s examples choose a scheme', () => {
  expect(EXAMPLE_NAMES.filter((name) => 'scheme' in example(name))).toEqual(
    EXAMPLE_NAMES.filter((name) => name.startsWith('paper-')),
  )
})

// Making a mesh takes longer than these few steps on it.
const quick = EXAMPLE_NAMES.filter((name) => !example(name).mesh.geometry)

test.each(isThorough ? EXAMPLE_NAMES : quick)('%s runs, positive and conservative', (name) => {
  // A built-in mesh is made coarse, and a mesh from a file is run for a short time.
  const { mesh, time } = example(name)
  const run = Run.start(
    setUpExample(
      name,
      time.steady ? { maxSteps: 30 } : mesh.cells ? { cells: mesh.interval ? 100 : 600 } : { end: time.end / 40 },
    ),
    temporaryFolder(),
    { threads: 1 },
  )
  run.advance(Infinity)
  const { minDensity, minPressure, conservation, failure, checks } = summarize(run)
  if (!time.steady) expect(checks).toEqual([])
  expect([failure, conservation === undefined]).toEqual([undefined, time.steady === true])
  expect(Math.min(minDensity, minPressure)).toBeGreaterThan(0)
  const { gases = {}, ...totals } = conservation ?? {}
  expect(Math.max(...Object.values(totals), ...Object.values(gases))).toBeLessThan(1e-11)
})

test.skipIf(!isThorough).each(EXAMPLE_NAMES.filter((name) => example(name).time.steady))(
  '%s settles, and raises no check',
  { timeout: 600_000 },
  (name) => {
    const run = Run.start(setUpExample(name), temporaryFolder(), { threads: 1 })
    run.advance(Infinity)
    expect(summarize(run).checks).toEqual([])
  },
)
