import { InputError, messageOf } from '../../base/errors'
import type { Fault, Outcome } from './protocol'

export function faultOf(error: unknown): Fault {
  return { message: messageOf(error), path: error instanceof InputError ? error.path : undefined }
}

export function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() }
  } catch (error) {
    return { fault: faultOf(error) }
  }
}
