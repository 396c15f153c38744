// The entry point of the utility process. It answers the main process, and the window over a port of its own.
import { createBirpc } from 'birpc'
import type { MessagePortMain } from 'electron'
import { z } from 'zod'
import { MOST_CASE_BYTES, MOST_SWEEP_POINTS } from '../base/limits'
import { pair } from '../case/schema-parts'
import { viewSchema } from '../case/view'
import { figureRequestSchema } from '../export/request'
import { Session } from '../session'
import type { SessionControls, SessionFiles, SessionView } from '../session/protocol'
import { keepThreadWarm } from '../session/threads'

// Standard error leads to the log, so bugs need no other way there.
const session = new Session(process.argv[2])
keepThreadWarm()
const none = z.tuple([])
const counts = z.array(z.number()).max(100)
const optionalInt = z.union([z.int(), z.undefined()])
const variation = z.strictObject({
  key: z.string(),
  paths: z.array(z.array(z.union([z.string(), z.int()])).min(1)).min(1),
  values: z.array(z.unknown()).min(1).max(MOST_SWEEP_POINTS),
})

/** All that the window may ask for, and what it may say with each. */
const CONTROLS: { [Name in keyof SessionControls]: z.ZodType<Parameters<SessionControls[Name]>> } = {
  examples: none,
  edit: z.tuple([z.string().max(MOST_CASE_BYTES)]),
  reloadMesh: none,
  keepMesh: none,
  start: none,
  step: none,
  pause: none,
  refresh: none,
  reset: none,
  preview: none,
  show: z.tuple([optionalInt, z.boolean()]),
  keepView: z.tuple([viewSchema]),
  compare: z.tuple([z.int(), z.boolean()]),
  closeRun: z.tuple([z.int()]),
  closeReference: none,
  trace: z.tuple([viewSchema, z.array(pair).max(10_000)]),
  rangesAt: z.tuple([viewSchema, z.int()]),
  picture: z.tuple([figureRequestSchema, viewSchema]),
  cancel: none,
  linkShownFrame: none,
  startStudy: z.tuple([z.union([z.strictObject({ cells: counts }), z.strictObject({ refine: counts })])]),
  stopStudy: none,
  startSweep: z.tuple([z.array(variation).max(10), optionalInt]),
  stopSweep: none,
  resumeSweep: none,
  closeSweep: z.tuple([z.int()]),
  showPoint: z.tuple([optionalInt]),
}

function call(name: keyof SessionControls | keyof SessionFiles, args: unknown[]): unknown {
  return (session[name] as (...args: unknown[]) => unknown).apply(session, args)
}

function serveWindow(port: MessagePortMain): void {
  const names = Object.keys(CONTROLS) as (keyof SessionControls)[]
  const controls = names.map((name) => [name, (...args: unknown[]) => call(name, CONTROLS[name].parse(args))])
  // Without a prototype, there is nothing else to call.
  const view = createBirpc<SessionView, object>(Object.setPrototypeOf(Object.fromEntries(controls), null), {
    post: (message) => port.postMessage(message),
    on: (receive) => port.on('message', ({ data }) => receive(data)),
    timeout: -1,
  })
  port.on('close', () => view.$close()).start()
  // What is told to a window that has gone is let go.
  const tell = (sending: Promise<unknown>): void => void sending.catch(() => {})
  session.attach({
    draw: (frame) => view.draw(frame),
    report: (status) => tell(view.report.asEvent(status)),
    reportStudy: (study) => tell(view.reportStudy.asEvent(study)),
    reportSweep: (sweep) => tell(view.reportSweep.asEvent(sweep)),
    busy: (activity) => tell(view.busy.asEvent(activity)),
    complain: (fault) => tell(view.complain.asEvent(fault)),
  })
}

createBirpc<object, object>(
  {},
  {
    resolver:
      (name) =>
      (...args) =>
        call(name as keyof SessionFiles, args),
    post: (message) => process.parentPort.postMessage(message),
    on: (receive) =>
      process.parentPort.on('message', ({ data, ports }) => (ports.length > 0 ? serveWindow(ports[0]) : receive(data))),
    timeout: -1,
  },
)
