import { readFileSync } from 'node:fs'
import { packagePath } from '../storage/installation'

/** The build copies these out of their packages. With its own fonts, a figure is the same on every machine. */
export function readAsset(name: 'regular.ttf' | 'bold.ttf' | 'mono.ttf' | 'resvg.wasm'): Buffer<ArrayBuffer> {
  return readFileSync(packagePath('out', 'assets', name))
}
