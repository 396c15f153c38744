import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { RunError } from '../base/errors'
import { writeWhole } from '../storage/files'
import { packagePath } from '../storage/installation'
import { download } from './download'
import { runTool } from './tools'

/** The path of the official runtime, downloaded first if need be. Throws the reason and the cure if it cannot be had. */
export async function officialRuntime(cache: string, { skipIfStalled }: { skipIfStalled: boolean }): Promise<string> {
  const folder = electronPackage(cache)
  const pointer = join(folder, 'path.txt')
  const installed = (): string => join(folder, 'dist', readFileSync(pointer, 'utf8'))
  if (!existsSync(pointer) || !existsSync(installed())) {
    refuseOldNode(process.versions.node)
    await download(folder, cache, { skipIfStalled })
  }
  return installed()
}

/** The installer loads a module by `require`, which Node 21 cannot do, nor Node 22 before 22.12. */
function refuseOldNode(version: string): void {
  const [major, minor] = version.split('.').map(Number)
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return
  throw new RunError(`its installer does not run on Node ${version}; update to Node 22.12 or later.`)
}

/** A clone has the `electron` package among its development tools. An installed copy gets one of its own. */
function electronPackage(cache: string): string {
  const own = packagePath('node_modules', 'electron')
  if (existsSync(own)) return own
  const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    devDependencies: { electron: string }
  }
  const version = manifest.devDependencies.electron
  const home = join(cache, `electron-${version}`)
  const fetched = join(home, 'node_modules', 'electron')
  if (!existsSync(join(fetched, 'install.js'))) {
    writeWhole(join(home, 'package.json'), '{}')
    runTool('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', `electron@${version}`], home)
  }
  return fetched
}
