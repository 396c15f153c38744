import { mkdtempSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { contain, containAsync } from '../base/bugs'
import { InputError, type Outcome } from '../base/errors'
import type { Variation } from '../case/sweep-plan'
import type { ViewSpec } from '../case/view'
import { isSweepFolder, readSweep, SWEEP_FILES } from '../run/sweep'
import type { CheckedSweep } from '../run/sweep/checking'
import { holdingSweep } from '../run/sweep/holding'
import { layOut } from '../run/sweep/laying-out'
import { canonical, lookUp, namesIn, statOf, tidyAway } from '../storage/files'
import { SweepFolder } from '../storage/sweep-folder'
import { onFile } from '../storage/system-errors'
import type { Desk } from './desk'
import type { Exporter } from './exporter'
import { OpenSweep } from './open-sweep'
import type { Cancellable, Source, SweepOutput } from './protocol'
import { SWEEP_PREFIX } from './scratch'
import { basisOf } from './sweep-case'
import { runJob } from './threads'

const REPORT_MILLISECONDS = 250
const NOTE_MILLISECONDS = 5000

/** The folder, if what the user has chosen is a sweep's folder or its manifest. */
export function sweepFolderOf(source: Source): string | undefined {
  if (!('path' in source)) return undefined
  const path = resolve(source.path)
  const folder = basename(path) === SWEEP_FILES.manifest ? dirname(path) : path
  return statOf(folder)?.isDirectory() && isSweepFolder(folder) ? folder : undefined
}

/** Runs the workspace's one sweep, on other threads and beside whatever else the session is doing. */
export class SweepRunner {
  private queue: Promise<unknown> = Promise.resolve()
  private reporting?: NodeJS.Timeout
  private lastNote = 0

  constructor(
    private readonly desk: Desk,
    private readonly exporter: Exporter,
  ) {}

  start(variations: Variation[], givenUp: number | undefined): Cancellable<'started' | 'unsaved'> {
    const { desk } = this
    return desk.activities.during('Checking the points…', (doing) =>
      this.inTurn(async () => {
        const openCase = desk.workspace.case
        const { prepared, meshFile, document } = openCase
        const basis = basisOf(openCase, variations)
        const inputs = { file: meshFile?.source, starts: prepared.starts }
        const checked = await runJob(
          'checkSweep',
          [document.name, prepared.spec, inputs, variations, desk.scratch],
          doing,
        )
        const old = desk.workspace.sweep
        const grows = old !== undefined && isPartOf(old, checked)
        if (old?.worthSaving && !grows && old.id !== givenUp) return 'unsaved' as const
        await old?.stop()
        const sweep = grows ? await grown(old, checked) : await laidOut(desk.scratch, checked)
        Object.assign(sweep, { warnings: checked.warnings }).noted.basis = basis
        desk.change((workspace) => {
          workspace.replaceSweep(sweep)
          this.solve(sweep)
        })
        return 'started' as const
      }),
    )
  }

  resume(): Promise<Outcome<void>> {
    return containAsync(() => this.inTurn(async () => this.desk.change(({ openSweep }) => this.solve(openSweep))))
  }

  async stop(): Promise<void> {
    await this.desk.workspace.sweep?.stop()
    this.desk.change(() => {})
  }

  /** The window has asked the user first, if it is worth saving. */
  close(id: number): Promise<void> {
    return this.inTurn(async () => {
      const { sweep } = this.desk.workspace
      if (sweep?.id !== id) return
      await sweep.stop()
      this.desk.change((workspace) => workspace.replaceSweep(undefined))
    })
  }

  /** Makes way for the sweep in this folder, and returns it. The caller puts it in the workspace. */
  open(path: string): Promise<OpenSweep> {
    return this.inTurn(async () => {
      const old = this.desk.workspace.sweep
      if (old && canonical(old.path) === canonical(path)) return old
      if (old?.worthSaving)
        throw new InputError(
          'The sweep in the Study tab is not saved; save it or close it there, and open this one then.',
        )
      const sweep = new OpenSweep({ path, isTemporary: false, seconds: 0 })
      await old?.stop()
      return sweep
    })
  }

  /** From then on the sweep lives in that folder, and goes on there. */
  save(path: string): Promise<Outcome<boolean>> {
    return this.exporter.write(
      path,
      (draft, doing) => runJob('copySweep', [this.desk.workspace.openSweep.path, draft], doing),
      (write) => this.inTurn(() => this.moveTo(path, write)),
    )
  }

  export(path: string, output: SweepOutput, view: ViewSpec): Promise<Outcome<boolean>> {
    return this.exporter.write(path, (draft, doing) =>
      runJob('writeSweep', [draft, this.desk.workspace.openSweep.sweep, output, view], doing),
    )
  }

  showPoint(index: number | undefined): Outcome<void> {
    return contain(() => this.desk.change((workspace) => workspace.showPoint(index)))
  }

  private async moveTo(path: string, copy: () => Promise<void>): Promise<void> {
    const { desk } = this
    const old = desk.workspace.openSweep
    desk.refuseScratch(path)
    if (canonical(path) === canonical(old.path)) return
    const existing = lookUp(path)
    if (existing && (!existing.isDirectory() || namesIn(path).length > 0))
      throw new InputError(`${path}: something is already there; give the sweep’s folder a new name.`)
    const wasRunning = old.running
    await old.stop()
    try {
      await copy()
      const moved = new OpenSweep({ ...old.noted, path: resolve(path), isTemporary: false })
      const index = desk.workspace.point?.index
      desk.workspace.replaceSweep(Object.assign(moved, { warnings: old.warnings }))
      if (index !== undefined) desk.workspace.showPoint(index)
    } finally {
      desk.change(({ openSweep }) => wasRunning && this.solve(openSweep))
    }
  }

  private solve(sweep: OpenSweep): void {
    sweep.resume(() => {
      this.reporting ??= setTimeout(() => {
        this.reporting = undefined
        this.desk.presenter.publishSweep()
        if (sweep.running && performance.now() - this.lastNote < NOTE_MILLISECONDS) return
        this.lastNote = performance.now()
        this.desk.note()
      }, REPORT_MILLISECONDS).unref()
    })
  }

  /** Starting, saving and closing each wait for threads, and must not overlap. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work)
    this.queue = result.catch(() => {})
    return result
  }
}

/** Whether all of its points are among the new ones, so that none needs solving again. */
function isPartOf({ path }: OpenSweep, { points }: CheckedSweep): boolean {
  const wanted = new Set(points.map(({ entry }) => entry.checksum))
  const old = isSweepFolder(path) ? SweepFolder.open(path).manifest.points : undefined
  return old?.every(({ checksum, fault }) => fault !== undefined || wanted.has(checksum)) ?? false
}

async function grown(sweep: OpenSweep, checked: CheckedSweep): Promise<OpenSweep> {
  await holdingSweep(sweep.path, () => layOut(sweep.path, checked, false))
  return Object.assign(sweep, { sweep: readSweep(sweep.path) })
}

async function laidOut(scratch: string, checked: CheckedSweep): Promise<OpenSweep> {
  const path = onFile(scratch, () => mkdtempSync(join(scratch, SWEEP_PREFIX)))
  try {
    await holdingSweep(path, () => layOut(path, checked, false))
    return new OpenSweep({ path, isTemporary: true, seconds: 0 })
  } catch (error) {
    tidyAway(path)
    throw error
  }
}
