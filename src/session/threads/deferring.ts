// Opening and editing are written as plain synchronous code. When that comes to a long job, it is broken off, the job
// is done on a thread, and the code is run again from its start, now with the answer at hand.
import { statOf } from '../../storage/files'
import { runJob } from '.'
import { READING_JOBS, type ReadingJobs } from './reading-jobs'

export interface LongJob {
  /** Tells it from any job that has another answer. */
  key: string
  /** For the user, while it lasts. */
  words: string
}

/** Breaks off the code that asked for the job. Like a bug, it passes through `attempt`. */
class Deferred extends Error {
  constructor(readonly job: WantedJob) {
    super(job.words)
  }
}

export interface WantedJob extends LongJob {
  run(signal: AbortSignal): Promise<unknown>
}

let current: Map<string, () => unknown> | undefined

/** The job is done here and now, unless it is `long` and the caller is within `Answers.try`. */
export function resultOf<Name extends keyof ReadingJobs>(
  name: Name,
  args: Parameters<ReadingJobs[Name]>,
  long: LongJob | false,
): ReturnType<ReadingJobs[Name]> {
  type Result = ReturnType<ReadingJobs[Name]>
  if (!long || !current) return (READING_JOBS[name] as (...args: unknown[]) => Result)(...args)
  const key = `${name} ${long.key}`
  const answer = current.get(key)
  if (answer) return answer() as Result
  throw new Deferred({ ...long, key, run: (signal) => runJob<keyof ReadingJobs>(name, args, { signal }) })
}

/** What the threads have found for one request. */
export class Answers {
  private readonly known = new Map<string, () => unknown>()

  /** `work` must change nothing that matters before its last long job. */
  try<T>(work: () => T): { value: T; wanted?: undefined } | { wanted: WantedJob } {
    current = this.known
    try {
      return { value: work() }
    } catch (error) {
      if (error instanceof Deferred) return { wanted: error.job }
      throw error
    } finally {
      current = undefined
    }
  }

  /** A job's error is thrown where the job was asked for, so that the file and the line are added to it as ever. */
  async fetch({ key, run }: WantedJob, signal: AbortSignal): Promise<void> {
    const answer = await run(signal).then(
      (value) => () => value,
      (error: unknown) => () => {
        throw error
      },
    )
    signal.throwIfAborted()
    this.known.set(key, answer)
  }
}

export async function withThreads<T>(
  work: () => T,
  task: { signal: AbortSignal; say(words: string): void },
): Promise<T> {
  for (const answers = new Answers(); ;) {
    const tried = answers.try(work)
    if (!tried.wanted) return tried.value
    task.say(tried.wanted.words)
    await answers.fetch(tried.wanted, task.signal)
  }
}

const MOST_QUICK_BYTES = 100_000

/** Most formats may be packed or lead to other files, so their size says nothing. A run's own mesh needs no parsing. */
export function isQuickToRead(path: string): boolean {
  const stats = statOf(path)
  if (!stats || /\.npz$/i.test(path)) return true
  return stats.isFile() && stats.size <= MOST_QUICK_BYTES && /\.(msh|su2|csv|tsv|txt|dat|xy)$/i.test(path)
}
