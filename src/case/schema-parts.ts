// The building blocks of the case's schema. Each message finishes the sentence that its key begins: "gas.gamma must be …".
import { z } from 'zod'
import { formatCount, listOf, quote, suggest } from '../base/wording'

// zod would otherwise generate code, which the window's security policy forbids.
z.config({ jitless: true })

export function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `is not a known key; ${suggest(issue.keys[0], Object.keys(shape))}`
        : 'must be an object, in { }',
  })
}

export function isObject(typed: unknown): typed is Record<string, unknown> {
  return typeof typed === 'object' && typed !== null && !Array.isArray(typed)
}

export function inAnyCase(names: readonly string[], typed: unknown): unknown {
  return (typeof typed === 'string' && names.find((name) => name.toLowerCase() === typed.trim().toLowerCase())) || typed
}

export function unknownName(names: readonly string[], typed: unknown): string {
  const word = typeof typed === 'object' ? JSON.stringify(typed) : String(typed)
  return `cannot be ${quote(word)}; ${suggest(word, names)}`
}

export function oneOf<const Names extends readonly string[]>(names: Names): z.ZodType<Names[number]> {
  return z.preprocess(
    (typed) => inAnyCase(names, typed),
    z.enum(names, { error: ({ input }) => unknownName(names, input) }),
  )
}

export function numberAbove(least: number): z.ZodNumber {
  return z.number(`must be a number above ${least}`).gt(least)
}

export function countUpTo(most: number, least = 1): z.ZodInt {
  return z
    .int(`must be a whole number from ${least} to ${formatCount(most)}`)
    .min(least)
    .max(most)
}

export const text = z.string('must be text, in quotes')
export const flag = z.boolean('must be true or false')
export const number = z.number('must be a number')
export const value = z.union([z.number(), z.string()], 'must be a number or a formula')
export const pair = z.tuple([number, number], 'must be two numbers, in [ ]')

export type Rule = (given: Record<string, unknown>, context: z.RefinementCtx) => void

function report(context: z.RefinementCtx, path: string[], message: string): void {
  context.addIssue({ code: 'custom', path, message })
}

/** Exactly one of these keys must be there. */
export function either(...keys: string[]): Rule {
  return (given, context) => {
    const [first, second] = keys.filter((key) => given[key] !== undefined)
    if (first === undefined) report(context, [], `needs ${listOf(keys, 'or')}; add one.`)
    else if (second !== undefined)
      report(context, [second], `cannot be given together with ${quote(first)}; keep exactly one.`)
  }
}

/** These keys mean something only beside one of `owners`. */
export function onlyWith(keys: string[], owners: string[]): Rule {
  return (given, context) => {
    if (owners.some((owner) => given[owner] !== undefined && given[owner] !== false)) return
    for (const key of keys)
      if (given[key] !== undefined) report(context, [key], `applies only with ${listOf(owners, 'or')}; remove it.`)
  }
}

export function neededBy(key: string, owners: string[]): Rule {
  return (given, context) => {
    if (given[key] === undefined && owners.some((owner) => given[owner] !== undefined))
      report(context, [key], 'is missing; add it.')
  }
}

export function all(...rules: Rule[]): Rule {
  return (given, context) => rules.forEach((rule) => rule(given, context))
}
