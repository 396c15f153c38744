import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { packagePath } from '../src/storage/installation'

test('no import runs in a circle, not even of a type', () => {
  const names = readdirSync(packagePath('src'), { recursive: true }).filter((name) => /\.(ts|vue)$/.test(name))
  const importsOf = (name) =>
    [...readFileSync(packagePath('src', name), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)].flatMap(
      ([, path]) => {
        const target = join(dirname(name), path)
        return names.filter((other) => [target, `${target}.ts`, join(target, 'index.ts')].includes(other))
      },
    )
  const [cycles, done] = [[], new Set()]
  function visit(name, trail) {
    if (trail.includes(name)) cycles.push([...trail.slice(trail.indexOf(name)), name].join(' → '))
    else if (!done.has(name)) {
      for (const next of importsOf(name)) visit(next, [...trail, name])
      done.add(name)
    }
  }
  for (const name of names) visit(name, [])
  expect(importsOf(join('run', 'summary.ts'))).toContain(join('run', 'index.ts'))
  expect(cycles).toEqual([])
})

test('the linter refuses an upward import, however it is written', async () => {
  const eslint = new ESLint({ cwd: packagePath() })
  const isRefused = async (code) => {
    const [{ messages }] = await eslint.lintText(`${code}\n`, { filePath: packagePath('src', 'solver', 'trial.ts') })
    return messages.some(({ message }) => message.includes('may import only from'))
  }
  for (const path of ['../figures', '../figures/svg', '../../src/figures'])
    for (const code of [`import '${path}'`, `export * from '${path}'`, `void import('${path}')`])
      expect(await isRefused(code), code).toBe(true)
  expect(await isRefused(`import '../mesh/mesh'`)).toBe(false)
})
