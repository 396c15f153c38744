// npm run bench -- [--rounds N] [MEASURE…]
import { availableParallelism, cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { MEASURES, type Ratio } from './measures'
import { type Figures, missingPrograms } from './programs'

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
})
const rounds = Number(values.rounds)
const chosen = positionals.length > 0 ? positionals : Object.keys(MEASURES)
const missing = missingPrograms()

function refuse(message: string): never {
  console.error(message)
  process.exit(1)
}

if (!Number.isInteger(rounds) || rounds < 1 || !chosen.every((name) => Object.hasOwn(MEASURES, name)))
  refuse(`Usage: npm run bench -- [--rounds COUNT] [${Object.keys(MEASURES).join(' | ')}]…`)
if (missing.length > 0) refuse(`The benchmark cannot find ${missing.join(', ')}; see docs/performance.md.`)

const rounded = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(3)))

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

function medians(results: Figures[], show = (value: number): number => value): Figures {
  const figures = Object.keys(results[0])
  return Object.fromEntries(figures.map((key) => [key, show(median(results.map((result) => result[key])))]))
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}, medians of ${rounds}`)
const verdicts: Record<string, Omit<Ratio, 'label'>> = {}
for (const name of chosen) {
  const { runs, ratios } = MEASURES[name]
  const results = Object.fromEntries(Object.keys(runs).map((run) => [run, [] as Figures[]]))
  for (let round = 0; round < rounds; round++) for (const run in runs) results[run].push(await runs[run]())
  const byRun = (show?: typeof rounded): Record<string, Figures> =>
    Object.fromEntries(Object.keys(runs).map((run) => [run, medians(results[run], show)]))
  console.log(`\n${name}`)
  console.table(byRun(rounded))
  for (const { label, value, ...verdict } of ratios(byRun())) verdicts[label] = { value: rounded(value), ...verdict }
}
console.table(verdicts)
