import { basename, dirname, join } from 'node:path'
import { app } from 'electron'
import { z } from 'zod'
import { decodeText } from '../base/encoding'
import { attempt } from '../base/errors'
import type { Preferences } from '../preload/bridge'
import { readBytes, writeWhole } from '../storage/files'
import { parseAs } from '../storage/run-folder/format'

const MOST_RECENT = 8

const schema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  recent: z.array(z.string()).catch([]),
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional().catch(undefined),
  maximized: z.boolean().catch(false),
})

type Values = z.infer<typeof schema>

/** What the app remembers between starts. None of it is worth an error: what cannot be read or written is let go. */
export class Settings {
  values: Values
  onChange = (): void => {}
  private readonly path = join(app.getPath('userData'), 'settings.json')

  constructor() {
    this.values = attempt(() => parseAs(schema, decodeText(readBytes(this.path)))).value ?? schema.parse({})
  }

  update(changes: Partial<Values>): void {
    this.values = { ...this.values, ...changes }
    attempt(() => writeWhole(this.path, JSON.stringify(this.values, null, 2)))
    this.onChange()
  }

  remember(path: string): void {
    this.update({ recent: [...new Set([path, ...this.values.recent])].slice(0, MOST_RECENT) })
  }

  preferences(): Preferences {
    return {
      theme: this.values.theme,
      recent: this.values.recent.map((path) => ({ name: basename(path), folder: dirname(path) })),
    }
  }
}
