import { contain } from '../base/bugs'
import type { Desk } from './desk'

const LOOK_MILLISECONDS = 1000

/** Keeps up with a run or a sweep that another process or thread is writing, for as long as this process lives. */
export function followWriters(desk: Desk): void {
  function look(): void {
    const { workspace, presenter } = desk
    if (workspace.sweep?.catchUp()) presenter.publishSweep()
    if (workspace.shown?.catchUp()) presenter.publish()
  }
  setInterval(() => contain(look), LOOK_MILLISECONDS).unref()
}
