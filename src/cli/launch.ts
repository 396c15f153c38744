// Starts the command line from code that the build has compiled already, which spares a short run the parsing.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { Script } from 'node:vm'

interface Loaded {
  script: Script
  module: { exports: unknown }
}

const loaded = new Map<string, Loaded>()

/** Each build empties this folder with the bundles, so it is never stale. The code is good only for the Node that made it. */
function cacheOf(bundles: string, file: string): string {
  return join(bundles, 'compiled', [process.version, process.platform, process.arch].join('-'), `${basename(file)}.bin`)
}

function compile(bundles: string, file: string): Script {
  const source = `(function (exports, require, module, __filename, __dirname) { ${readFileSync(file, 'utf8')}\n})`
  const cache = cacheOf(bundles, file)
  return new Script(source, { filename: file, cachedData: existsSync(cache) ? readFileSync(cache) : undefined })
}

function load(bundles: string, file: string): unknown {
  const known = loaded.get(file)
  if (known) return known.module.exports
  const [script, module, folder] = [compile(bundles, file), { exports: {} }, dirname(file)]
  loaded.set(file, { script, module })
  const builtIn = createRequire(file)
  const require = (name: string): unknown => (name.startsWith('.') ? load(bundles, join(folder, name)) : builtIn(name))
  const run = script.runInThisContext() as (...wrapped: unknown[]) => void
  run(module.exports, require, module, file, folder)
  return module.exports
}

/** `bundles` is the folder of the built code. */
export function launch(bundles: string): void {
  load(bundles, join(bundles, 'cli.cjs'))
}

/** For the build. It is called after a run, so that the functions which that has compiled are kept too. */
export function saveCompiledCode(bundles: string): void {
  const chunks = readdirSync(join(bundles, 'chunks')).map((name) => join(bundles, 'chunks', name))
  for (const file of [join(bundles, 'cli.cjs'), ...chunks]) {
    mkdirSync(dirname(cacheOf(bundles, file)), { recursive: true })
    writeFileSync(cacheOf(bundles, file), (loaded.get(file)?.script ?? compile(bundles, file)).createCachedData())
  }
}
