// Does a job on a thread of its own, so that the session goes on answering and solving, and can end the job at any moment.
import { Worker } from 'node:worker_threads'
import { RunError } from '../../base/errors'
import { packagePath } from '../../storage/installation'
import { codeOf } from '../../storage/system-errors'
import type { Jobs } from './jobs'
import { type Order, receivedError, type Reply } from './messages'

export interface Task {
  /** Ends the job, which then fails with the signal's reason. */
  signal?: AbortSignal
  progress?(done: number): void
}

/** A thread that has worked holds on to its memory, so after such a rest a fresh one takes its place. */
const REST_MILLISECONDS = 60_000

let spare: Worker | undefined
let resting: NodeJS.Timeout | undefined
let isKeptWarm = false

/** From now on a thread is always ready, so that a small job does not wait for one to start. */
export function keepThreadWarm(): void {
  isKeptWarm = true
  spare ??= startThread()
}

function startThread(): Worker {
  const thread = new Worker(packagePath('out', 'main', 'session-helper.cjs'))
  // If a spare one fails, the next job starts another, and reports what is wrong with that.
  thread.on('error', () => {}).on('exit', () => spare === thread && (spare = undefined))
  thread.unref()
  return thread
}

function putBack(thread: Worker): void {
  void spare?.terminate()
  spare = thread
  thread.unref()
  clearTimeout(resting)
  resting = setTimeout(() => {
    void spare?.terminate()
    spare = isKeptWarm ? startThread() : undefined
  }, REST_MILLISECONDS).unref()
}

/** By the time that it settles, the job touches no file any more. */
export async function runJob<Name extends keyof Jobs>(
  name: Name,
  args: Parameters<Jobs[Name]>,
  task: Task = {},
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  task.signal?.throwIfAborted()
  const thread = spare ?? startThread()
  spare = undefined
  thread.ref()
  const reply = await lastReply(thread, { name, args }, task).catch(async (error: unknown) => {
    await thread.terminate()
    if (isKeptWarm) keepThreadWarm()
    throw codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY'
      ? new RunError('There is not enough memory; close other programs, or use fewer cells.')
      : error
  })
  putBack(thread)
  if ('error' in reply) throw receivedError(reply.error)
  return reply.value as Awaited<ReturnType<Jobs[Name]>>
}

function lastReply(
  thread: Worker,
  order: Order,
  { signal, progress }: Task,
): Promise<Exclude<Reply, { done: number }>> {
  let stopListening: () => void
  return new Promise<Exclude<Reply, { done: number }>>((resolve, reject) => {
    const hear = (reply: Reply): void => ('done' in reply ? progress?.(reply.done) : resolve(reply))
    const ended = (code: number): void => reject(new Error(`The thread for ${order.name} ended with code ${code}.`))
    const aborted = (): void => reject(signal?.reason)
    thread.on('message', hear).on('messageerror', reject).on('error', reject).on('exit', ended)
    signal?.addEventListener('abort', aborted)
    stopListening = () => {
      thread.off('message', hear).off('messageerror', reject).off('error', reject).off('exit', ended)
      signal?.removeEventListener('abort', aborted)
    }
    thread.postMessage(order)
  }).finally(() => stopListening())
}
