// The size that is being typed in the export dialog.
import { MOST_PIXELS } from '../base/limits'
import { formatCount } from '../base/wording'
import type { Value } from '../case/schema'
import type { FigureRequest } from '../export/request'
import { COLUMN_WIDTHS, PRINT_DEFAULTS, PRINT_RANGES } from '../figures/paper'

export type SizeMode = 'automatic' | 'pixels' | keyof typeof COLUMN_WIDTHS | 'millimetres'
export type SizeKey = keyof typeof PRINT_RANGES

const MOST_VIDEO_PIXELS = 4096
const PRINT_WORDS: Record<SizeKey, [string, string]> = {
  width: ['a width', 'mm'],
  height: ['a height', 'mm'],
  text: ['text', 'pt'],
  dpi: ['a resolution', 'dots per inch'],
}

export class SizeChoice {
  mode: SizeMode
  pixels: Partial<Record<SizeKey, Value>> = { width: 1920, height: 1080 }
  print: Record<SizeKey, Value> = { width: COLUMN_WIDTHS['one-column'], height: '', ...PRINT_DEFAULTS }

  constructor(readonly isVideo: boolean) {
    this.mode = isVideo ? 'pixels' : 'automatic'
  }

  get isPrint(): boolean {
    return this.mode !== 'automatic' && this.mode !== 'pixels'
  }

  get typed(): Partial<Record<SizeKey, Value>> {
    return this.isPrint ? this.print : this.pixels
  }

  choose(mode: SizeMode): void {
    this.mode = mode
    if (mode === 'one-column' || mode === 'two-columns') this.print.width = COLUMN_WIDTHS[mode]
  }

  type(key: SizeKey, value: Value): void {
    this.typed[key] = value
    if (!this.isPrint) this.mode = 'pixels'
    else if (key === 'width') this.mode = 'millimetres'
  }

  faultIn(key: SizeKey): string | undefined {
    const value = this.typed[key]
    if (this.mode === 'automatic' || value === undefined) return undefined
    const isWithin = (least: number, most: number): boolean =>
      typeof value === 'number' && value >= least && value <= most
    if (this.isPrint) {
      const [[least, most], [name, unit]] = [PRINT_RANGES[key], PRINT_WORDS[key]]
      const isRight = isWithin(least, most) || (key === 'height' && value === '')
      return isRight ? undefined : `Give ${name} of ${least} to ${formatCount(most)} ${unit}.`
    }
    // A video keeps one colour for each square of four pixels.
    const [step, most] = this.isVideo ? [2, MOST_VIDEO_PIXELS] : [1, MOST_PIXELS]
    const isRight = isWithin(step, most) && Number(value) % step === 0
    return isRight
      ? undefined
      : `Give ${this.isVideo ? 'even' : 'whole'} numbers of pixels, up to ${formatCount(most)}.`
  }

  get fault(): string | undefined {
    return (Object.keys(PRINT_RANGES) as SizeKey[]).map((key) => this.faultIn(key)).find(Boolean)
  }

  asked(): Pick<FigureRequest, 'size' | 'print'> {
    // Its pixels come from the preview, which would be drawn again and again if it depended on them.
    if (this.mode === 'automatic') return {}
    const [width, height, text, dpi] = (['width', 'height', 'text', 'dpi'] as const).map((key) =>
      Number(this.typed[key]),
    )
    return this.isPrint ? { print: { width, height: height || undefined, text, dpi } } : { size: { width, height } }
  }
}
