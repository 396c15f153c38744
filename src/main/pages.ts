// The addresses of the app's own pages, wherever it is installed.
import { posix, win32 } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { packagePath } from '../storage/installation'

export type PageFolder = 'renderer' | 'manual'

/** Electron's `loadFile` does not escape a % in the path. */
export function pageUrl(folder: PageFolder, name: string): string {
  return pathToFileURL(packagePath('out', folder, name)).href
}

export function isOwnFile(folder: PageFolder, url: string): boolean {
  try {
    return liesUnder(packagePath('out', folder), fileURLToPath(url))
  } catch {
    // It is not the address of a file.
    return false
  }
}

/** Windows ignores letter case, and Chromium writes a drive's letter as a capital however it was given. */
export function liesUnder(folder: string, file: string, platform = process.platform): boolean {
  const { relative, isAbsolute, sep } = platform === 'win32' ? win32 : posix
  const way = relative(folder, file)
  return way !== '' && way.split(sep)[0] !== '..' && !isAbsolute(way)
}
