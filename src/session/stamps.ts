import type { Stats } from 'node:fs'

/** For each file that was read, what tells that it has been written since. */
export type Stamps = Record<string, string>

export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : ''
}
