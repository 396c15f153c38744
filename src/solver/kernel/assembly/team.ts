// How threads share a step. There is a task for each pass and block. Each thread has a portion of the blocks, which so
// stay in its core's cache, and before it goes on to its next pass it takes what the others have left of this one.
// There are no barriers: a task waits only until its block and that block's neighbours are through the pass before.
import * as layout from '../layout'
import { sleepWhile, wake } from './host'
import { header, word, wordAddress } from './memory'

/** About 20 µs: long enough to bridge a short wait, and short enough to leave the core to other programs. */
const SPINS = 20000
/** About how many quiet blocks cost as much as one that is not. */
const BUSY_WORK = 16

export function blockAt(index: i32): usize {
  return header(layout.BLOCKS) + 4 * layout.BLOCK_WORDS * index
}

function signal(index: i32): usize {
  return wordAddress(layout.HEADER, index)
}

export function portionAt(thread: i32): usize {
  return header(layout.PORTIONS) + 4 * layout.PORTION_WORDS * thread
}

/**
 * Takes the portion's next block for a pass, or returns -1. Tasks are counted down, so that whatever a late thread takes
 * belongs to the step in hand.
 */
export function takeBlock(portion: usize, pass: i32): i32 {
  const left = atomic.sub<i32>(wordAddress(portion, layout.TASKS_LEFT + pass), 1)
  return left > 0 ? word(portion, layout.FIRST_BLOCK) + word(portion, layout.PORTION_BLOCKS) - left : -1
}

function workOf(block: i32): i32 {
  return word(blockAt(block), layout.QUIET) ? 1 : BUSY_WORK
}

/** Cuts the blocks into runs of about equal work. */
function divideBlocks(): void {
  const blocks = <i32>header(layout.BLOCK_COUNT)
  const threads = <i32>header(layout.THREAD_COUNT)
  let unassigned = 0
  for (let block = 0; block < blocks; block++) unassigned += workOf(block)
  for (let thread = 0, block = 0; thread < threads; thread++) {
    const first = block
    const forOthers = unassigned - unassigned / (threads - thread)
    while (unassigned > forOthers) unassigned -= workOf(block++)
    store<i32>(wordAddress(portionAt(thread), layout.FIRST_BLOCK), first)
    store<i32>(wordAddress(portionAt(thread), layout.PORTION_BLOCKS), block - first)
  }
}

export function awaitProgress(block: usize, passes: i32): void {
  const progress = wordAddress(block, layout.PROGRESS)
  for (let spin = 0; atomic.load<i32>(progress) < passes; spin++) {
    if (spin < SPINS) continue
    atomic.add<i32>(wordAddress(block, layout.SLEEPERS), 1)
    const seen = atomic.load<i32>(progress)
    if (seen < passes) sleepWhile(progress, seen)
    atomic.sub<i32>(wordAddress(block, layout.SLEEPERS), 1)
  }
}

export function awaitNeighbourhood(block: usize, passes: i32): void {
  awaitProgress(block, passes)
  const neighbours = wordAddress(header(layout.NEIGHBOURS), word(block, layout.FIRST_NEIGHBOUR))
  for (let i = 0, count = word(block, layout.NEIGHBOUR_COUNT); i < count; i++)
    awaitProgress(blockAt(word(neighbours, i)), passes)
}

export function reportProgress(block: usize, passes: i32): void {
  atomic.store<i32>(wordAddress(block, layout.PROGRESS), passes)
  if (atomic.load<i32>(wordAddress(block, layout.SLEEPERS)) > 0) wake(wordAddress(block, layout.PROGRESS))
}

/** Hands out the tasks of these passes, and wakes the helpers. */
export function openStep(firstPass: i32, endPass: i32): void {
  for (let i = 0, count = <i32>header(layout.BLOCK_COUNT); i < count; i++) {
    atomic.store<i32>(wordAddress(blockAt(i), layout.PROGRESS), firstPass)
  }
  store<i32>(signal(layout.FIRST_PASS), firstPass)
  store<i32>(signal(layout.END_PASS), endPass)
  divideBlocks()
  for (let thread = 0, threads = <i32>header(layout.THREAD_COUNT); thread < threads; thread++) {
    const portion = portionAt(thread)
    for (let pass = firstPass; pass < endPass; pass++)
      atomic.store<i32>(wordAddress(portion, layout.TASKS_LEFT + pass), word(portion, layout.PORTION_BLOCKS))
  }
  atomic.store<i32>(signal(layout.PAUSED), 0)
  wakeHelpers()
}

export function wakeHelpers(): void {
  atomic.add<i32>(signal(layout.GENERATION), 1)
  wake(signal(layout.GENERATION))
}

/** Waits until the helpers are woken for a later step than `seen`, and returns that step's number. */
export function awaitStep(seen: i32): i32 {
  for (let spin = 0; atomic.load<i32>(signal(layout.GENERATION)) == seen; spin++) {
    if (spin >= SPINS) sleepWhile(signal(layout.GENERATION), seen)
  }
  return atomic.load<i32>(signal(layout.GENERATION))
}

/** Whether a helper may look for tasks. It must check out again either way. */
export function checkIn(thread: i32): bool {
  atomic.add<i32>(signal(layout.AT_WORK), 1)
  return atomic.load<i32>(signal(layout.PAUSED)) == 0 && thread < <i32>header(layout.THREAD_COUNT)
}

export function checkOut(): void {
  atomic.sub<i32>(signal(layout.AT_WORK), 1)
  if (atomic.load<i32>(signal(layout.PAUSED)) != 0) wake(signal(layout.AT_WORK))
}

/** Keeps the helpers out of the tables until the next step opens. One may still be looking for a task of the last. */
export function pauseHelpers(): void {
  atomic.store<i32>(signal(layout.PAUSED), 1)
  const count = signal(layout.AT_WORK)
  for (let seen = atomic.load<i32>(count); seen > 0; seen = atomic.load<i32>(count)) sleepWhile(count, seen)
}

export function isStopped(): bool {
  return atomic.load<i32>(signal(layout.STOPPED)) != 0
}

export function markStopped(): void {
  atomic.store<i32>(signal(layout.STOPPED), 1)
}
