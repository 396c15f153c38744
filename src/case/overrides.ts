import { InputError, type KeyPath } from '../base/errors'
import { quote } from '../base/wording'
import { faultAt, valueAt } from './parse'

/** A value that replaces the case's own. */
export interface Override {
  path: KeyPath
  value: unknown
  /** What to call it in a message, such as "--cells". */
  source: string
  /** The value is added to the list at the path. */
  appends?: boolean
}

const KEY = String.raw`\[\d+\]|\["[^"]*"\]|[^.[\]=]+`

const PATH = String.raw`(?:${KEY})(?:\.[^.[\]=]+|\[\d+\]|\["[^"]*"\])*`

/** Reads `key.path`, `list[0].key` or `names["a.b"]`. */
export function parseKeyPath(keys: string): KeyPath | undefined {
  if (!new RegExp(`^${PATH}$`).test(keys)) return undefined
  return [...keys.matchAll(new RegExp(KEY, 'g'))].map(([key]) => key.replace(/^\["?|"?\]$/g, '').trim())
}

/** Reads `key.path=value`. */
export function parseAssignment(assignment: string): Override {
  const [, keys = '', typed] = new RegExp(`^(${PATH})=(.*)$`, 's').exec(assignment) ?? []
  const path = parseKeyPath(keys)
  if (!path) throw new InputError(`--set ${quote(assignment)} is not of the form key.path=value, such as time.end=0.2.`)
  return { path, value: valueOfText(path, typed), source: '--set' }
}

/** JSON if it can be, and otherwise text. A NACA section's digits are a name. */
export function valueOfText(path: KeyPath, typed: string): unknown {
  if (path.at(-1) === 'naca' && /^\d+$/.test(typed)) return typed
  try {
    return JSON.parse(typed)
  } catch {
    return typed
  }
}

export function withOverride(document: unknown, { path, value, appends }: Override): unknown {
  const list = valueAt(document, path)
  return withValue(document, path, appends ? [...(Array.isArray(list) ? list : []), value] : value)
}

/** A copy of `document` with `value` at `path`. Objects on the way are made as needed. */
export function withValue(document: unknown, path: KeyPath, value: unknown, depth = 0): unknown {
  if (depth === path.length) return value
  const key = path[depth]
  if (Array.isArray(document)) {
    if (!/^\d+$/.test(String(key)) || Number(key) > document.length) {
      throw faultAt(
        path.slice(0, depth),
        `is a list with entries 0 to ${document.length - 1}, and has no ${quote(String(key))}.`,
      )
    }
    return Object.assign([...document], { [key]: withValue(document[Number(key)], path, value, depth + 1) })
  }
  const entries = new Map(typeof document === 'object' && document !== null ? Object.entries(document) : [])
  return Object.fromEntries(entries.set(String(key), withValue(entries.get(String(key)), path, value, depth + 1)))
}
