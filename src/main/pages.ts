// The addresses of the app's own pages, wherever it is installed.
import { fileURLToPath, pathToFileURL } from 'node:url'
import { liesUnder } from '../storage/files'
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
