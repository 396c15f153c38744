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
}

/** A failure as a value. Errors do not cross between processes whole. */
export type Outcome<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault }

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
