// Edits a case as text, so that the user's comments and layout survive.
// jsonc-parser's own `modify` is not used: it spreads values over lines, and breaks a list when removing its last entry.
import { createScanner, findNodeAtLocation, type Node, parseTree } from 'jsonc-parser'
import type { KeyPath } from '../base/errors'

const LINE_WIDTH = 100

/** JSON that keeps on one line whatever fits there. */
export function formatJson(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  const inner = `${indent}  `
  const entries = Array.isArray(value)
    ? value.map((entry) => formatJson(entry, inner))
    : Object.entries(value).flatMap(([key, entry]) =>
        entry === undefined ? [] : `${JSON.stringify(key)}: ${formatJson(entry, inner)}`,
      )
  const [open, close] = Array.isArray(value) ? '[]' : '{}'
  const padding = Array.isArray(value) || entries.length === 0 ? '' : ' '
  const line = `${open}${padding}${entries.join(', ')}${padding}${close}`
  if (inner.length + line.length <= LINE_WIDTH && !line.includes('\n')) return line
  return `${open}\n${entries.map((entry) => inner + entry).join(',\n')}\n${indent}${close}`
}

/** Sets the value at `path`, or removes it if `value` is undefined. */
export function editCase(text: string, path: KeyPath, value: unknown): string {
  const tree = parseTree(text)
  const node = tree && findNodeAtLocation(tree, path)
  if (value === undefined) return node ? remove(text, node.parent?.type === 'property' ? node.parent : node) : text
  if (node) return splice(text, node.offset, endOf(node), formatJson(value, indentAt(text, node.offset)))

  const key = path[path.length - 1]
  const parent = tree && findNodeAtLocation(tree, path.slice(0, -1))
  const last = parent?.children?.at(-1)
  if (!parent || !last) return editCase(text, path.slice(0, -1), typeof key === 'number' ? [value] : { [key]: value })
  const indent = indentAt(text, last.offset)
  const gap = text.slice(parent.offset, last.offset).includes('\n')
    ? `${text.includes('\r\n') ? '\r' : ''}\n${indent}`
    : ' '
  const label = parent.type === 'object' ? `${JSON.stringify(String(key))}: ` : ''
  return splice(text, endOf(last), endOf(last), `,${gap}${label}${formatJson(value, indent)}`)
}

function remove(text: string, entry: Node): string {
  const siblings = entry.parent?.children ?? []
  const previous = siblings[siblings.indexOf(entry) - 1]
  const after = commaAfter(text, entry)
  const end = after === undefined ? endOf(entry) : after + 1
  // The line goes too if the entry had it to itself.
  const blanks = /^[ \t]*[\r\n]/.test(text.slice(end)) ? /\s*$/ : /[ \t]*$/
  const shorter = text.slice(0, entry.offset).replace(blanks, '') + text.slice(end)
  const before = after === undefined && previous ? commaAfter(text, previous) : undefined
  return before === undefined ? shorter : splice(shorter, before, before + 1, '')
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true)
  scanner.setPosition(endOf(node))
  scanner.scan()
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined
}

function endOf(node: Node): number {
  return node.offset + node.length
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? ''
}

function splice(text: string, from: number, to: number, insert: string): string {
  return text.slice(0, from) + insert + text.slice(to)
}
