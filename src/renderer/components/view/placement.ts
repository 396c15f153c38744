import type { CSSProperties } from 'vue'
import type { Rect } from '../../../figures/svg'

/** The style of an element that lies on this part of a figure. */
export function placed({ x, y, width, height }: Rect): CSSProperties {
  return { position: 'absolute', left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` }
}
