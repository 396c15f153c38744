import { ipcMain, type WebContents } from 'electron'
import { z } from 'zod'
import { DATA_KINDS } from '../case/data-files'
import { viewSchema } from '../case/view'
import { exportRequestSchema, figureRequestSchema } from '../export/request'
import { OPEN_DROPPED, type Requests, SESSION_PORT } from '../preload/bridge'
import { FLUXES, SCHEME_NAMES, STABILIZATIONS } from '../solver/scheme'

type AllRequests = Requests & { [OPEN_DROPPED](path: string): ReturnType<Requests['open']>; [SESSION_PORT](): void }

export type Handlers = {
  [Name in keyof AllRequests]: (
    ...args: Parameters<AllRequests[Name]>
  ) => ReturnType<AllRequests[Name]> | Promise<ReturnType<AllRequests[Name]>>
}

const none = z.tuple([])

const ARGUMENTS: { [Name in keyof AllRequests]: z.ZodType<Parameters<AllRequests[Name]>> } = {
  preferences: none,
  begin: none,
  recover: none,
  open: z.tuple([
    z.union([
      z.strictObject({ dialog: z.enum(['mesh', 'case', 'run']) }),
      z.strictObject({ example: z.string() }),
      z.strictObject({ geometry: z.literal(true) }),
      z.strictObject({ recent: z.int() }),
      z.strictObject({ waiting: z.literal(true) }),
    ]),
  ]),
  chooseMesh: none,
  saveCase: z.tuple([z.boolean()]),
  saveRun: z.tuple([z.union([z.int(), z.undefined()])]),
  saveSweep: none,
  exportSweep: z.tuple([z.strictObject({ chart: z.string().optional() }), viewSchema]),
  addRun: none,
  chooseStart: none,
  export: z.tuple([exportRequestSchema, viewSchema]),
  copyFigure: z.tuple([figureRequestSchema, viewSchema]),
  saveVideo: z.tuple([z.instanceof(Uint8Array), z.enum(['mp4', 'webm'])]),
  chooseReference: none,
  chooseData: z.tuple([z.enum(DATA_KINDS)]),
  saveMesh: none,
  askToSave: z.tuple([z.enum(['case', 'run', 'sweep']), z.string()]),
  reflect: z.tuple([
    z.strictObject({
      name: z.string().optional(),
      unsaved: z.boolean(),
      askBeforeClosing: z.boolean(),
      inWorkspace: z.boolean(),
      is2D: z.boolean(),
      running: z.boolean(),
      isWorking: z.boolean(),
      hasRun: z.boolean(),
      hasMeshFile: z.boolean(),
      scheme: z.object({
        name: z.enum(SCHEME_NAMES),
        stabilization: z.enum(STABILIZATIONS),
        flux: z.enum(FLUXES),
        correction: z.boolean(),
      }),
      showMesh: z.boolean(),
    }),
  ]),
  reflectSweep: z.tuple([z.strictObject({ exists: z.boolean(), running: z.boolean(), askBeforeClosing: z.boolean() })]),
  close: z.tuple([z.strictObject({ edits: z.boolean(), runs: z.array(z.int()) })]),
  logBug: z.tuple([z.string()]),
  showLog: none,
  [OPEN_DROPPED]: z.tuple([z.string().min(1)]),
  [SESSION_PORT]: none,
}

/** Answers the window's requests, each checked against what it may contain. */
export function serveRequests(window: WebContents, handlers: Handlers): void {
  for (const name of Object.keys(handlers) as (keyof Handlers)[]) {
    const handle = handlers[name] as (...args: unknown[]) => unknown
    ipcMain.handle(name, ({ sender, senderFrame }, ...args) => {
      if (sender !== window || senderFrame !== window.mainFrame) throw new Error('Only the app’s window may ask.')
      return handle(...ARGUMENTS[name].parse(args))
    })
  }
}
