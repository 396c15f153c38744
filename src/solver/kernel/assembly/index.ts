// The kernel's entry points. `thread` counts from 0, which is the thread that owns the engine.
import * as layout from '../layout'
import { limitDensity, updateDensity } from './density'
import { limitEnergy, updateEnergy } from './energy'
import { header, Task, wordAddress } from './memory'
import {
  clearTraits,
  finishQuietStage,
  keepDensity,
  keepEnergy,
  keepVelocity,
  offerNoForce,
  offerUniformMass,
} from './quiet'
import { relaxWork, returnsWork } from './returned-work'
import { SECOND_ORDER, STAGES } from './scheme'
import {
  awaitNeighbourhood,
  awaitProgress,
  awaitStep,
  blockAt,
  checkIn,
  checkOut,
  isStopped,
  markStopped,
  openStep,
  pauseHelpers,
  portionAt,
  reportProgress,
  takeBlock,
  wakeHelpers,
} from './team'
import { findLocalSteps, isSteady, leastCrossingTime, measureCrossingTime, replaceByRates } from './time-step'
import { measureTraits } from './traits'
import { isQuiet, surveyTiles } from './uniformity'
import { correctMassLumping, correctMomentum, updateVelocity } from './velocity'

type Pass = (task: Task) => void

/** A stage, in order. One pass ends and the next begins wherever cells need a sum over the cells around a node. */
const K2T1_PASSES: StaticArray<Pass> = [
  measureTraits,
  updateDensity,
  limitDensity,
  correctMomentum,
  correctMassLumping,
  updateVelocity,
  updateEnergy,
  limitEnergy,
]
const K1T0_PASSES: StaticArray<Pass> = [updateDensity, correctMomentum, updateVelocity, updateEnergy]

/** What stands in for each of those in a quiet block. */
const QUIET_K2T1_PASSES: StaticArray<Pass> = [
  clearTraits,
  keepDensity,
  offerUniformMass,
  offerNoForce,
  offerNoForce,
  keepVelocity,
  keepEnergy,
  finishQuietStage,
]
const QUIET_K1T0_PASSES: StaticArray<Pass> = [keepDensity, offerNoForce, keepVelocity, keepEnergy]
const PASSES = SECOND_ORDER ? 8 : 4

/** Pass 0 comes before the stages, and one more may follow them. */
function passOf(task: Task): Pass {
  if (task.pass == 0) return isSteady() ? findLocalSteps : surveyTiles
  if (SECOND_ORDER && task.pass > STAGES * PASSES) return relaxWork
  const busy = SECOND_ORDER ? K2T1_PASSES : K1T0_PASSES
  const quiet = SECOND_ORDER ? QUIET_K2T1_PASSES : QUIET_K1T0_PASSES
  return (task.word(layout.QUIET) ? quiet : busy)[(task.pass - 1) % PASSES]
}

function taskOf(thread: i32): Task {
  return changetype<Task>(header(layout.SCRATCH) + thread * layout.SCRATCH_BYTES)
}

function perform(task: Task, block: i32, pass: i32): void {
  task.block = blockAt(block)
  task.pass = pass
  task.stage = min((task.pass - 1) / PASSES, STAGES - 1)
  task.old = header(layout.OLD_STATE)
  task.source = header(pass == 0 ? layout.OLD_STATE : task.stage == 0 ? layout.FIRST_SOURCE : layout.PREDICTED_STATE)
  task.target = header(task.stage == STAGES - 1 ? layout.NEXT_STATE : layout.PREDICTED_STATE)
  awaitNeighbourhood(task.block, task.pass)
  const run = passOf(task)
  run(task)
  reportProgress(task.block, task.pass + 1)
}

/** Works until no task is left to take, and returns how many it did. */
function work(thread: i32): i32 {
  const threads = <i32>header(layout.THREAD_COUNT)
  let done = 0
  for (let pass = <i32>header(layout.FIRST_PASS); pass < <i32>header(layout.END_PASS); pass++) {
    for (let turn = 0; turn < threads; turn++) {
      const portion = portionAt((thread + turn) % threads)
      for (let block = takeBlock(portion, pass); block >= 0; block = takeBlock(portion, pass), done++)
        perform(taskOf(thread), block, pass)
    }
  }
  return done
}

/** Returns how many tasks the helpers did. */
function runPasses(first: i32, end: i32): i32 {
  const blocks = <i32>header(layout.BLOCK_COUNT)
  openStep(first, end)
  const done = work(0)
  for (let i = 0; i < blocks; i++) awaitProgress(blockAt(i), end)
  return (end - first) * blocks - done
}

/** Prepares the step that the header describes, and returns how many blocks it will skip. */
export function beginStep(): i32 {
  const skipping = header(layout.SKIPPING) != 0
  if (skipping || isSteady()) runPasses(0, 1)
  let skipped = 0
  for (let i = 0, blocks = <i32>header(layout.BLOCK_COUNT); i < blocks; i++) {
    const quiet = <i32>(skipping && isQuiet(blockAt(i)))
    store<i32>(wordAddress(blockAt(i), layout.QUIET), quiet)
    skipped += quiet
  }
  return skipped
}

/** Takes these stages of that step, and returns how many tasks the helpers did. */
export function runStages(first: i32, end: i32): i32 {
  return runPasses(1 + first * PASSES, 1 + end * PASSES + <i32>(end == STAGES && returnsWork()))
}

/** Finds the crossing times of a state that no step has made. */
export function measure(state: usize): void {
  const task = taskOf(0)
  task.target = state
  for (let i = 0, blocks = <i32>header(layout.BLOCK_COUNT); i < blocks; i++) {
    task.block = blockAt(i)
    measureCrossingTime(task)
  }
}

/** The least crossing time of the state last made or measured, with the first of the boundary values. */
export function crossingTime(state: usize): f64 {
  const task = taskOf(0)
  task.source = state
  task.stage = 0
  let time: f64 = Infinity
  for (let i = 0, blocks = <i32>header(layout.BLOCK_COUNT); i < blocks; i++) {
    task.block = blockAt(i)
    time = min(time, leastCrossingTime(task))
  }
  return time
}

/** Turns the state before a steady step into the rates at which the step has changed it. */
export function findRates(before: usize, after: usize): void {
  const task = taskOf(0)
  task.old = before
  task.target = after
  for (let i = 0, blocks = <i32>header(layout.BLOCK_COUNT); i < blocks; i++) {
    task.block = blockAt(i)
    replaceByRates(task)
  }
}

/** A helper's whole life. It may join at any time: steps do not wait for it. */
export function help(thread: i32): void {
  for (let seen = awaitStep(0); !isStopped(); seen = awaitStep(seen)) {
    if (checkIn(thread)) work(thread)
    checkOut()
  }
}

/** Makes this part of the memory as it was when new, and lets all the tables be written for another mesh. */
export function clearTables(start: usize, end: usize): void {
  pauseHelpers()
  memory.fill(start, 0, end - start)
}

export function stop(): void {
  markStopped()
  wakeHelpers()
}
