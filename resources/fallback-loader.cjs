// Stands in for Electron's default app in the fallback runtime: `electron [-r MODULE]... APP_FOLDER [arguments]`.
const { readFileSync } = require('node:fs')
const { join, resolve } = require('node:path')
const { app } = require('electron')

// Playwright calls this, and Node 18 lacks it.
process.getBuiltinModule ??= require
process.defaultApp = true

const args = process.argv.slice(1)
const isPreload = (i) => args[i - 1] === '-r' || args[i - 1] === '--require'
const folder = resolve(args.find((arg, i) => !arg.startsWith('-') && !isPreload(i)))
const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

app.setName(manifest.productName ?? manifest.name)
app.setVersion(manifest.version)
app.setAppPath(folder)
if (!app.commandLine.hasSwitch('user-data-dir')) app.setPath('userData', join(app.getPath('appData'), app.getName()))

for (const preload of args.filter((_, i) => isPreload(i))) require(resolve(preload))
require(join(folder, manifest.main))
