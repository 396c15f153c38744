// What the session and its threads say to each other. An error does not cross whole, so it is taken apart.
import { stackOf } from '../../base/bugs'
import { expectedFault, InputError, type KeyPath, messageOf, RunError } from '../../base/errors'

export interface Order {
  name: string
  args: unknown[]
}

interface SentError {
  kind: 'input' | 'run' | 'bug'
  message: string
  path?: KeyPath
  stack: string
}

export type Reply = { done: number } | { value: unknown } | { error: SentError }

export function sentError(error: unknown): SentError {
  const [fault, stack] = [expectedFault(error), stackOf(error)]
  if (!fault) return { kind: 'bug', message: messageOf(error), stack }
  return { kind: error instanceof InputError || fault.path ? 'input' : 'run', ...fault, stack }
}

export function receivedError({ kind, message, path, stack }: SentError): Error {
  const error = kind === 'input' ? new InputError(message, path) : new (kind === 'run' ? RunError : Error)(message)
  return Object.assign(error, { stack })
}
