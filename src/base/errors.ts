/** Where a value sits in the case file, such as `['initial', 0, 'density']`. */
export type KeyPath = (string | number)[]

/** A fault in what the user gave. Its message names the cause and the cure, and is shown as it is. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly path?: KeyPath,
  ) {
    super(message)
  }
}

/** Valid input that could not be carried through: the flow lost positivity, or the disk is full. */
export class RunError extends Error {}

/** Whether `path` is `start` or leads on from it. An index may be a number or text. */
export function beginsWith(path: KeyPath, start: KeyPath): boolean {
  return start.every((key, depth) => String(key) === String(path[depth]))
}

export function formatKeyPath(path: KeyPath): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i === 0 ? key : `.${key}`)).join('')
}

/** Runs `work`, and puts the name of its source before the message of any fault in the input. */
export function blaming<T>(source: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export interface Fault {
  message: string
  path?: KeyPath
  /** The error is Staggerflow's own. Its stack has been reported where it was caught. */
  isBug?: boolean
}

/** A failure as a value. Errors do not cross between processes whole. */
export type Outcome<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault }

/** A fault that is thrown again. */
class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message)
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.fault) throw new FaultError(outcome.fault)
  return outcome.value
}

/** The fault, if the user can do something about this error. Any other error is a bug. */
export function expectedFault(error: unknown): Fault | undefined {
  if (error instanceof FaultError) return error.fault
  if (error instanceof InputError) return { message: error.message, path: error.path }
  if (error instanceof RunError) return { message: error.message }
  const isOutOfMemory = error instanceof RangeError && /allocat|out of memory/i.test(error.message)
  return isOutOfMemory
    ? { message: 'There is not enough memory; close other programs, or use fewer cells.' }
    : undefined
}

/** Returns an expected error as a fault. A bug goes on up, to `contain`. */
export function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() }
  } catch (error) {
    const fault = expectedFault(error)
    if (fault) return { fault }
    throw error
  }
}
