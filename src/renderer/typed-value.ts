import type { Value } from '../case/schema'

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i
const GROUPED = /^[+-]?[1-9]\d{0,2}([, ]\d{3})+$/

/** Whether a comma in this text could be a decimal comma as well as a thousands separator. */
export function isAmbiguous(text: string): boolean {
  return NUMBER.test(text) && GROUPED.test(text)
}

/** A number where the text clearly is one, with a decimal point or comma. Anything else stays text, as a formula. */
export function readTyped(typed: string, whole = false): Value {
  const text = typed.trim().replace(/^−/, '-')
  if (GROUPED.test(text) && (whole || !isAmbiguous(text))) return Number(text.replace(/[, ]/g, ''))
  const number = NUMBER.test(text) && !isAmbiguous(text) ? Number(text.replace(',', '.')) : NaN
  return Number.isFinite(number) ? number : text
}
