/** In pixels from a plot's middle. */
export type Offset = [right: number, up: number]

/** A press that moves less than this is a click. */
export const CLICK_PIXELS = 4
export const GRIP_PIXELS = 10

export function offsetIn(plot: Element, { clientX, clientY }: MouseEvent): Offset {
  const { left, top, width, height } = plot.getBoundingClientRect()
  return [clientX - left - width / 2, height / 2 - (clientY - top)]
}
