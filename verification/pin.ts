// Writes `pinned-errors.json` again, and says what has moved.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { measurePin, type PinnedErrors, PINS, PINS_FILE } from './pins'

const before = (existsSync(PINS_FILE) ? JSON.parse(readFileSync(PINS_FILE, 'utf8')) : {}) as Record<
  string,
  PinnedErrors
>
const written = (errors?: PinnedErrors): string =>
  Array.isArray(errors)
    ? `[${errors.map((error) => error.toExponential(3)).join(', ')}]`
    : JSON.stringify(errors ?? 'new')

const lines = [...PINS].map(([name, pin]) => {
  const now = written(measurePin(pin))
  if (now !== written(before[name])) console.log(`${name}: ${written(before[name])} → ${now}`)
  return `  ${JSON.stringify(name)}: ${now}`
})
writeFileSync(PINS_FILE, `{\n${lines.join(',\n')}\n}\n`)
