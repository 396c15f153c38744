import { cpSync, existsSync, readdirSync } from 'node:fs'
import { join, win32 } from 'node:path'
import { referenceStream } from '../../analysis/forces'
import type { Sample } from '../../analysis/history'
import type { Solution } from '../../analysis/solution'
import { decodeText } from '../../base/encoding'
import { attempt, InputError } from '../../base/errors'
import { countOf } from '../../base/wording'
import { formatJson } from '../../case/edit'
import { parseJson, validateCase, validateView } from '../../case/parse'
import { type Case, CASE_VERSION } from '../../case/schema'
import { proposedView, type ViewSpec } from '../../case/view'
import { damaged, NpzReader, writeNpz } from '../../formats/npz'
import { readStoredMesh, writeStoredMesh } from '../../formats/stored-mesh'
import { cellCount } from '../../mesh/mesh'
import type { MeshedCase } from '../../run/prepare'
import { BernsteinBasis } from '../../solver/elements/bernstein'
import type { Space } from '../../solver/elements/space'
import { DEGREES } from '../../solver/scheme'
import { appendWhole, onFile, remove, writeWhole } from '../files'
import { Lock, refuseIfLocked } from '../lock'
import {
  asLines,
  checksumOf,
  FORMAT,
  type FrameRecord,
  isRunFolder,
  type Manifest,
  parseAs,
  parseLines,
  parseManifest,
  readPart,
  recordSchema,
  RUN_FILES,
  sampleSchema,
  VERSION,
} from './format'
import { readFrame, type Restart, writeFrame } from './frame-file'
import { partsIn, publishRun, removeLeftovers } from './staging'

export { comparisonPath, type FrameRecord, isRunFolder, RUN_FILES } from './format'

const CHECKPOINT_RECORD = 'record.json'

/** A run on disk. Whenever its writer stops, it holds a run that opens and can be carried on. */
export class RunFolder {
  private samplesWritten = 0

  private constructor(
    public path: string,
    public manifest: Manifest,
    public spec: Case,
    readonly space: Space,
    readonly frames: FrameRecord[],
    /** Written to disk with the next frame or checkpoint. */
    public history: Sample[],
  ) {}

  static create(path: string, { spec: given, problem }: MeshedCase): RunFolder {
    const { space, gas, scheme, element } = problem
    function write(name: string, content: string | Uint8Array[]): string {
      writeWhole(join(path, name), content)
      return checksumOf(content)
    }
    // With its own copy of a mesh file, the case runs wherever the folder goes.
    const mesh = given.mesh.file === undefined ? given.mesh : { file: RUN_FILES.mesh }
    const spec: Case = { version: CASE_VERSION, ...given, mesh }
    const sha256 = {
      case: write(RUN_FILES.case, asText(spec)),
      mesh: write(RUN_FILES.mesh, writeStoredMesh(space.mesh)),
      nodes: write(
        RUN_FILES.nodes,
        writeNpz({ cell_nodes: { values: space.cellNodes, columns: element.velocity.size } }),
      ),
    }
    const meshSource =
      given.mesh.file === undefined ? undefined : { ...given.mesh, file: win32.basename(given.mesh.file) }
    const stream = referenceStream(problem)
    const manifest: Manifest = {
      format: FORMAT,
      version: VERSION,
      status: 'unfinished',
      stream,
      gas,
      scheme,
      meshSource,
      sha256,
    }
    write(RUN_FILES.manifest, asText(manifest))
    return new RunFolder(path, manifest, spec, space, [], [])
  }

  static open(path: string): RunFolder {
    refuseIfLocked(path)
    if (!isRunFolder(path)) {
      const fault = existsSync(path)
        ? `this is not a run, for it has no ${RUN_FILES.manifest} of one`
        : 'there is no such folder'
      throw new InputError(`${path}: ${fault}; name the folder that "staggerflow run" wrote.`)
    }
    const manifest = readPart(join(path, RUN_FILES.manifest), parseManifest)
    const { sha256 } = manifest
    const spec = readPart(join(path, RUN_FILES.case), (bytes) => {
      const text = decodeText(bytes)
      if ([sha256.case, sha256.nextCase].includes(checksumOf(text))) return validateCase(parseJson(text))
      throw new InputError('the file has changed since the run was made; restore it, and edit a copy instead.')
    })
    const mesh = readPart(join(path, RUN_FILES.mesh), readStoredMesh, sha256.mesh)
    const degrees = DEGREES[manifest.scheme.name]
    const readNodes = (bytes: Uint8Array): Int32Array => {
      const nodes = new NpzReader(bytes).integers('cell_nodes')
      const expected = cellCount(mesh) * new BernsteinBasis(mesh.dimension, degrees.velocity).size
      if (nodes.length !== expected || nodes.some((node) => node < 0)) throw damaged()
      return nodes
    }
    const cellNodes = readPart(join(path, RUN_FILES.nodes), readNodes, sha256.nodes)
    const frames = readPart(join(path, RUN_FILES.index), (bytes) => {
      const records = parseLines(bytes, recordSchema)
      if (records.length === 0) throw damaged()
      return records
    })
    const history = readPart(join(path, RUN_FILES.history), (bytes) => parseLines(bytes, sampleSchema))
    const nodeCount = cellNodes.reduce((most, node) => Math.max(most, node + 1), 0)
    return new RunFolder(path, manifest, spec, { mesh, degrees, cellNodes, nodeCount }, frames, history)
  }

  /** Opens a folder to write to it. */
  static claim(path: string): { lock: Lock; folder: RunFolder } {
    // What is no run is refused by `open`, and gets no lock.
    if (!isRunFolder(path)) RunFolder.open(path)
    const lock = new Lock(path)
    try {
      return { lock, folder: RunFolder.open(path) }
    } catch (error) {
      lock.release()
      throw error
    }
  }

  get lastFrame(): number {
    return this.frames.length - 1
  }

  /** A frame counts once its line is in the index, and that is written after the frame. */
  addFrame(figures: Omit<FrameRecord, 'sha256'>, restart: Restart): void {
    const record = this.writeState(this.framePath(this.frames.length), figures, restart)
    appendWhole(join(this.path, RUN_FILES.index), asLines([record]))
    this.frames.push(record)
    remove(this.checkpointPath(''))
  }

  /** Keeps a state between frames, in place of the last such. */
  addCheckpoint(figures: Omit<FrameRecord, 'sha256'>, restart: Restart): void {
    const name = `${figures.steps}.npz`
    const record = this.writeState(this.checkpointPath(name), figures, restart)
    writeWhole(this.checkpointPath(CHECKPOINT_RECORD), asLines([record]))
    for (const other of onFile(this.path, () => readdirSync(this.checkpointPath(''))))
      if (other !== name && other !== CHECKPOINT_RECORD) remove(this.checkpointPath(other))
  }

  /** The latest state that can be read, and what is wrong with the frames after it. */
  latestRestart(): { record: FrameRecord; restart: Restart; damage: string[] } {
    const damage: string[] = []
    for (let frame = this.lastFrame; frame >= 0; frame--) {
      const { value: restart, fault } = attempt(() => this.readState(this.framePath(frame), this.frames[frame]))
      if (fault) {
        damage.push(`${this.framePath(frame)} is damaged or missing, and is computed again.`)
        continue
      }
      const checkpoint = frame === this.lastFrame ? attempt(() => this.readCheckpoint()).value : undefined
      const isLater = checkpoint && checkpoint.record.steps > this.frames[frame].steps
      return { ...(isLater ? checkpoint : { record: this.frames[frame], restart }), damage }
    }
    throw new InputError(`${this.path}: every frame is damaged or missing; run its ${RUN_FILES.case} again.`)
  }

  /** Makes ready to go on after this step, towards the end that `time` gives. */
  reopenAt(steps: number, time: Case['time']): void {
    const spec = { ...this.spec, time }
    const { sha256 } = this.manifest
    const [now, next] = [this.spec, spec].map((each) => checksumOf(asText(each)))
    const held = now === sha256.nextCase ? now : sha256.case
    this.update({ status: 'unfinished', settled: undefined, sha256: { ...sha256, case: held, nextCase: next } })
    writeWhole(join(this.path, RUN_FILES.case), asText(spec))
    this.spec = spec
    this.update({ sha256: { ...sha256, case: next, nextCase: undefined } })

    const kept = this.frames.filter((record) => record.steps <= steps)
    if (kept.length < this.frames.length) remove(this.checkpointPath(''))
    writeWhole(join(this.path, RUN_FILES.index), asLines(kept))
    this.frames.length = kept.length
    this.history = this.history.filter((sample) => sample.steps <= steps)
    writeWhole(join(this.path, RUN_FILES.history), asLines(this.history))
    this.samplesWritten = this.history.length
    removeLeftovers(this.path)
  }

  /** Ends the run: as finished, or as failed for the given reason. */
  close({ failure, settled }: Pick<Manifest, 'failure' | 'settled'>): void {
    remove(this.checkpointPath(''))
    this.update({ status: failure === undefined ? 'finished' : 'failed', failure, settled })
  }

  /** The frame nearest to another run's. Steady runs have no time, and go by steps. */
  frameNear(other: Pick<FrameRecord, 'time' | 'steps'>): number {
    const gaps = this.frames.map(({ time, steps }) =>
      Math.abs(this.spec.time.steady ? steps - other.steps : time - other.time),
    )
    return gaps.lastIndexOf(Math.min(...gaps))
  }

  copyTo(path: string): void {
    publishRun(path, true, (draft) => {
      for (const name of partsIn(this.path))
        onFile(path, () => cpSync(join(this.path, name), join(draft, name), { recursive: true }))
    }).release()
  }

  readFrame(frame = this.lastFrame): Solution {
    const { space, frames } = this
    if (frames[frame] === undefined) {
      throw new InputError(
        `${this.path}: there is no frame ${frame}; the run has ${countOf(frames.length, 'frame')}, from 0 to ${this.lastFrame}.`,
      )
    }
    const { value, fault } = attempt(() => this.readState(this.framePath(frame), frames[frame]))
    if (value) return { space, gas: this.manifest.gas, state: value.state }
    const state = existsSync(this.framePath(frame)) ? 'damaged' : 'missing'
    const cure = frame === this.lastFrame ? 'choose another frame, or resume the run' : 'choose another frame'
    throw new InputError(
      /permission/.test(fault.message)
        ? fault.message
        : `${this.framePath(frame)}: frame ${frame} is ${state}; ${cure}.`,
    )
  }

  /** As it was last shown in the app, or else as its case proposes. */
  readView(): { view: ViewSpec; warning?: string } {
    const path = join(this.path, RUN_FILES.view)
    const read = (bytes: Uint8Array): ViewSpec => validateView(parseJson(decodeText(bytes)))
    const { value, fault } = attempt(() => (existsSync(path) ? readPart(path, read) : undefined))
    return { view: value ?? proposedView(this.spec), warning: fault && `${fault.message} The case’s own view is used.` }
  }

  writeView(view: ViewSpec, path = this.path): void {
    writeWhole(join(path, RUN_FILES.view), asText(view))
  }

  private writeState(path: string, figures: Omit<FrameRecord, 'sha256'>, restart: Restart): FrameRecord {
    const pieces = writeFrame(this.space, restart)
    writeWhole(path, pieces)
    appendWhole(join(this.path, RUN_FILES.history), asLines(this.history.slice(this.samplesWritten)))
    this.samplesWritten = this.history.length
    return { ...figures, sha256: checksumOf(pieces) }
  }

  private readState(path: string, { sha256 }: FrameRecord): Restart {
    return readPart(path, (bytes) => readFrame(this.space, bytes), sha256)
  }

  private readCheckpoint(): { record: FrameRecord; restart: Restart } {
    const record = readPart(this.checkpointPath(CHECKPOINT_RECORD), (bytes) => parseAs(recordSchema, decodeText(bytes)))
    return { record, restart: this.readState(this.checkpointPath(`${record.steps}.npz`), record) }
  }

  private framePath(frame: number): string {
    return join(this.path, RUN_FILES.frames, `${String(frame).padStart(5, '0')}.npz`)
  }

  private checkpointPath(name: string): string {
    return join(this.path, RUN_FILES.checkpoint, name)
  }

  private update(changes: Partial<Manifest>): void {
    const manifest = { ...this.manifest, ...changes }
    writeWhole(join(this.path, RUN_FILES.manifest), asText(manifest))
    this.manifest = manifest
  }
}

function asText(document: object): string {
  return `${formatJson(document)}\n`
}
