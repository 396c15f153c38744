// The manual's commands and case files are run as they are written.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { marked } from 'marked'
import { expect, test } from 'vitest'
import { anchorOf } from '../scripts/build-manual.js'
import { parseJson } from '../src/case/parse'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { packagePath } from '../src/storage/installation'
import { commandLine, isInstalled, isThorough, temporaryFolder } from './support'
import { tableIn, tableText } from './sweep-support'

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(packagePath('docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
]

function tokensOf(path, type) {
  const found = []
  marked.walkTokens(
    marked.lexer(readFileSync(path, 'utf8')),
    (token) => void (token.type === type && found.push(token)),
  )
  return found
}

const blocksOf = (page, language) =>
  tokensOf(packagePath(page), 'code').flatMap(({ lang, text }) => (lang === language ? text : []))
/** Those that start with npm install, build or test this project, which is how these tests came to run. */
const commandsOf = (page) => blocksOf(page, 'sh').filter((block) => !block.startsWith('npm '))

const PROGRAMS = {
  staggerflow: `exec ${JSON.stringify(process.execPath)} ${JSON.stringify(packagePath('bin', 'staggerflow.js'))} "$@"`,
  npx: 'exec "$@"',
  // `slurm.test.ts` has the real one.
  sbatch: 'for task in 1 2 3 4; do SLURM_ARRAY_TASK_ID=$task sh "$3" || exit; done',
}

function follow(page) {
  const [folder, programs] = [temporaryFolder(), temporaryFolder()]
  for (const [name, line] of Object.entries(PROGRAMS))
    writeFileSync(join(programs, name), `#!/bin/sh\n${line}\n`, { mode: 0o755 })
  for (const text of blocksOf(page, 'jsonc')) writeFileSync(join(folder, /^\/\/ (\S+)/.exec(text)[1]), text)
  const env = { ...process.env, HOME: programs, PATH: `${programs}:${process.env.PATH}` }
  const script = commandsOf(page).join('\n')
  const { status, stdout, stderr } = spawnSync('bash', ['-ec', script], { cwd: folder, env, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  for (const [, file] of script.matchAll(/--out ([\w.]+)\s/g)) expect(existsSync(join(folder, file)), file).toBe(true)
  return { folder, lines: stdout.trimEnd().split('\n') }
}

// The stand-ins for programs are shell scripts, on a PATH with colons.
const hasBash = process.platform !== 'win32' && isInstalled('bash', '--version')
const FOLLOWED_BELOW = ['docs/tutorial.md', 'docs/studies.md']

test
  .skipIf(!hasBash || !isThorough)
  .each(PAGES.filter((page) => commandsOf(page).length > 0 && !FOLLOWED_BELOW.includes(page)))(
  'the commands of %s work',
  (page) => {
    expect(follow(page).lines.join()).toContain('Reached')
  },
)

test.skipIf(!hasBash)('the tutorial measures the pressure ratio that it promises', () => {
  const last = follow('docs/tutorial.md').lines.at(-1).split(',').map(Number)
  expect(Math.abs(last[6] / 101325 / 1.7066 - 1)).toBeLessThan(0.005)
})

test.skipIf(!isThorough || !hasBash)('the sweep agrees with Ackeret’s thin airfoil', () => {
  const { folder } = follow('docs/studies.md')
  const rows = tableIn(folder, 'polar').map(Object.values)
  expect(rows.map(([mach, angle]) => `${mach} ${angle}`)).toEqual(['2 0', '2 4', '3 0', '3 4'])
  for (const [mach, angle, lift, drag] of rows) {
    const [slope, alpha] = [4 / Math.sqrt(mach ** 2 - 1), (angle * Math.PI) / 180]
    expect(Math.abs(lift - slope * alpha)).toBeLessThan(0.01)
    expect(Math.abs(drag / (slope * (alpha ** 2 + 0.1 ** 2)) - 1)).toBeLessThan(0.1)
  }
  expect(tableText(folder, 'cluster')).toBe(tableText(folder, 'polar'))
})

test('the reference pages’ cases run', () => {
  const folder = temporaryFolder()
  const [whole] = blocksOf('docs/case-file.md', 'jsonc')
  const { mesh } = parseJson(`{${blocksOf('docs/meshes.md', 'jsonc')[0]}}`)
  writeFileSync(join(folder, 'case.json'), whole)
  writeFileSync(
    join(folder, 'flap.dat'),
    nacaSection('4412')
      .map((point) => point.join(' '))
      .join('\n'),
  )
  writeFileSync(join(folder, 'mesh.json'), JSON.stringify({ ...parseJson(whole), mesh, boundaries: undefined }))
  for (const args of [
    ['mesh', 'save', 'wedge', '--out', 'wedge.su2'],
    ['run', 'case.json', '--set', 'time.end=0.01', '--out', 'first'],
    ['run', 'mesh.json', '--set', 'time.end=0.001', '--out', 'second'],
  ]) {
    const { status, stderr } = commandLine(folder, args)
    expect(status, stderr).toBe(0)
  }
})

test.each(PAGES)('the links of %s lead somewhere, and the README leads to it', (page) => {
  const path = packagePath(page)
  for (const { href } of [...tokensOf(path, 'link'), ...tokensOf(path, 'image')].filter(
    ({ href }) => !href.startsWith('https:'),
  )) {
    const [file, anchor] = href.split('#')
    const target = file ? join(dirname(path), file) : path
    expect(existsSync(target), href).toBe(true)
    if (anchor)
      expect(
        tokensOf(target, 'heading').map(({ text }) => anchorOf(text)),
        href,
      ).toContain(anchor)
  }
  if (page !== 'README.md') expect(readFileSync(packagePath('README.md'), 'utf8')).toContain(`](${page})`)
})

// Without a blank line, the text after a table becomes more rows, which `npm run reproduce` then overwrites.
test.each(PAGES)('no text of %s has run into a table', (page) => {
  const rows = tokensOf(packagePath(page), 'table').flatMap((table) => table.rows)
  const loneCells = rows.flatMap(([first, ...others]) => (others.every(({ text }) => text === '') ? first.text : []))
  expect(loneCells).toEqual([])
})
