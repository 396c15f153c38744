// The entry point of a thread that does the session's long jobs, one at a time.
import { parentPort } from 'node:worker_threads'
import { type Jobs, JOBS } from './jobs'
import { type Order, type Reply, sentError } from './messages'

const reply = (message: Reply): void => parentPort?.postMessage(message)

parentPort?.on('message', async ({ name, args }: Order) => {
  try {
    reply({ value: await (JOBS[name as keyof Jobs] as (...args: unknown[]) => unknown)(...args) })
  } catch (error) {
    reply({ error: sentError(error) })
  }
})
