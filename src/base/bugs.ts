// Where an error stops, whatever it is: at the end of a request, a command or a slice of solving.
import { expectedFault, type Fault, messageOf, type Outcome } from './errors'

let report = (stack: string): void => console.error(stack)

/** Each process says where its stacks go. Until then they go to standard error. */
export function reportBugsTo(reporter: (stack: string) => void): void {
  report = reporter
}

/** What to tell the user. A bug is reported with its stack, and is never passed off as the user's mistake. */
export function faultOf(error: unknown): Fault {
  const expected = expectedFault(error)
  if (expected) return expected
  report(stackOf(error))
  return { message: `Staggerflow has a bug. It is not your mistake. Details: ${messageOf(error)}`, isBug: true }
}

export function stackOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  const stack = error.stack ?? String(error)
  return error.cause === undefined ? stack : `${stack}\nCaused by ${stackOf(error.cause)}`
}

export function contain<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() }
  } catch (error) {
    return { fault: faultOf(error) }
  }
}

export async function containAsync<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() }
  } catch (error) {
    return { fault: faultOf(error) }
  }
}
