import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser'
import type { z } from 'zod'
import { formatKeyPath, InputError, type KeyPath } from '../base/errors'
import { printable, quote } from '../base/wording'
import { readUnits } from './read-units'
import { type Case, caseSchema } from './schema'
import { viewSchema, type ViewSpec } from './view'

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON; put keys, names and formulas in plain double quotes',
  InvalidNumberFormat: 'a number is malformed; write it like 0.5 or 1e-3',
  UnexpectedEndOfNumber: 'a number is malformed; write it like 0.5 or 1e-3',
  PropertyNameExpected: 'a key in double quotes should come here; note that decimals take a point, not a comma',
  ValueExpected: 'a value is missing; add it',
  ColonExpected: 'a colon is missing; add it after the key',
  CommaExpected: 'a comma is missing; add it before this',
  CloseBraceExpected: 'a closing } is missing; add it',
  CloseBracketExpected: 'a closing ] is missing; add it',
  EndOfFileExpected: 'there is more after the closing }; remove it',
  UnexpectedEndOfString: 'a closing quote is missing; add it',
  InvalidEscapeCharacter: 'a backslash in quotes must be doubled; in a path, use / instead',
}

const MOST_NESTING = 32

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length
}

function syntaxTree(text: string): Node {
  const errors: ParseError[] = []
  let tree: Node | undefined
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true })
  } catch {
    throw new InputError(`brackets nest more than ${MOST_NESTING} deep, so this is not a case file.`)
  }
  if (text.trim() === '') throw new InputError('the file is empty; a case needs "mesh", "initial" and "time".')
  if (errors.length === 0 && tree) return tree
  const fault = SYNTAX_FAULTS[printParseErrorCode(errors[0].error)] ?? 'this is not valid JSON; correct it'
  throw new InputError(`line ${lineAt(text, errors[0].offset)}: ${fault}.`)
}

/** JSON lets a later key silently replace an earlier one. */
function refuseRepeatedKeys(text: string, node: Node, depth: number): void {
  if (depth > 2 * MOST_NESTING)
    throw new InputError(`brackets nest more than ${MOST_NESTING} deep, so this is not a case file.`)
  const seen = new Set<string>()
  for (const child of node.children ?? []) {
    const key = node.type === 'object' ? String(child.children?.[0].value) : undefined
    if (key !== undefined && seen.has(key)) {
      throw new InputError(`line ${lineAt(text, child.offset)}: ${quote(key)} is given twice; keep one.`)
    }
    if (key !== undefined) seen.add(key)
    refuseRepeatedKeys(text, child, depth + 1)
  }
}

/** JSON with comments and trailing commas, not yet checked against the schema. */
export function parseJson(text: string): unknown {
  const tree = syntaxTree(text)
  refuseRepeatedKeys(text, tree, 0)
  return getNodeValue(tree)
}

/** The line of a key, or of the nearest enclosing one that the text has. */
export function lineOfKey(text: string, path: KeyPath): number | undefined {
  const tree = syntaxTree(text)
  for (let length = path.length; length > 0; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length))
    if (node) return lineAt(text, (node.parent?.type === 'property' ? node.parent : node).offset)
  }
  return undefined
}

export function valueAt(document: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>(
    (inner, key) =>
      typeof inner === 'object' && inner !== null && Object.hasOwn(inner, key)
        ? (inner as Record<string, unknown>)[key]
        : undefined,
    document,
  )
}

/** A fault at a key. `predicate` finishes the sentence that the key begins. */
export function faultAt(path: KeyPath, predicate: string): InputError {
  return new InputError(`${printable(formatKeyPath(path)) || 'the case'} ${predicate}`, path)
}

function describeIssue(issue: z.core.$ZodIssue, document: unknown): InputError {
  const path = issue.path as KeyPath
  if (issue.code === 'unrecognized_keys') return faultAt([...path, issue.keys[0]], issue.message)
  const found = valueAt(document, path)
  if (found === undefined) return faultAt(path, 'is missing; add it.')
  if (/[.?]$/.test(issue.message)) return faultAt(path, issue.message)
  const shown = typeof found === 'string' ? quote(found) : typeof found === 'object' ? undefined : String(found)
  return faultAt(path, shown === undefined ? `${issue.message}.` : `${issue.message}, not ${shown}.`)
}

/** Checks a document against the schema. The faults are in order of how much each is likely to explain. */
export function checkCase(typed: unknown): { case: Case; faults: [] } | { case?: undefined; faults: InputError[] } {
  const { document, faults } = readUnits(typed)
  if (faults.length > 0) return { faults: faults.map(({ path, predicate }) => faultAt(path, predicate)) }
  const { data, error } = caseSchema.safeParse(document)
  if (data) return { case: data, faults: [] }
  // A newer version explains unknown keys, and a misspelt key explains a missing one.
  const rank = ({ code, path }: z.core.$ZodIssue): number =>
    path[0] === 'version' ? 0 : code === 'unrecognized_keys' ? 1 : 2
  return { faults: [...error.issues].sort((a, b) => rank(a) - rank(b)).map((issue) => describeIssue(issue, document)) }
}

export function validateCase(document: unknown): Case {
  const checked = checkCase(document)
  if (checked.case) return checked.case
  throw checked.faults[0]
}

export function validateView(document: unknown): ViewSpec {
  const { data, error } = viewSchema.safeParse(document)
  if (data) return data
  throw describeIssue(error.issues[0], document)
}
