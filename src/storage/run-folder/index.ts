import { join, win32 } from 'node:path'
import type { Convergence } from '../../analysis/convergence'
import type { Sample } from '../../analysis/history'
import type { ProbeRecord } from '../../analysis/probe-record'
import type { Solution } from '../../analysis/solution'
import { referenceStream } from '../../analysis/stream'
import { decodeText } from '../../base/encoding'
import { attempt, blaming, InputError } from '../../base/errors'
import { countOf } from '../../base/wording'
import { formatJson } from '../../case/edit'
import { parseJson, validateCase, validateView } from '../../case/parse'
import { type Case, CASE_VERSION } from '../../case/schema'
import { proposedView, type ViewSpec } from '../../case/view'
import { damaged, NpzReader, writeNpz } from '../../formats/npz'
import { readStoredMesh, writeStoredMesh } from '../../formats/stored-mesh'
import type { Mesh } from '../../mesh/mesh'
import type { Point } from '../../mesh/mesher/shapes'
import type { Roots } from '../../mesh/tree/roots'
import type { Discretization } from '../../solver/discretization'
import type { Space } from '../../solver/elements/space'
import { DEGREES } from '../../solver/scheme'
import { appendWhole, copyTree, lookUp, namesIn, remove, tidyAway, writeWhole } from '../files'
import { holderOf, Lock, refuseIfLocked } from '../lock'
import { checkpointFile, readCheckpointRecord, writeCheckpointRecord } from './checkpoint'
import {
  asLines,
  checksumOf,
  type Damage,
  FIXED_MESH_VERSION,
  FORMAT,
  type FrameRecord,
  isRunFolder,
  type Manifest,
  parseLines,
  parseManifest,
  readIntact,
  readPart,
  recordSchema,
  RUN_FILES,
  sampleSchema,
  startFile,
  VERSION,
} from './format'
import { readFrame, type Restart, writeFrame } from './frame-file'
import { FrameSpaces, readRoots, writeRoots } from './roots-file'
import { publishRun, removeLeftovers } from './staging'
import { parseStart, type Starts, writeStart } from './start-file'
import { readSpace } from './state-arrays'
import { parseStudy } from './study-file'

export { comparisonPath, type FrameRecord, isRunFolder, RUN_FILES } from './format'
export type { Restart } from './frame-file'
export type { CycleMemory, MarchMemory, MonitorMemory, Reading, RefiningMemory, Verdict } from './march-memory'
export type { Start, Starts } from './start-file'

/** A frame whose file is damaged or missing. Unlike a disk that does not answer, that will not pass. */
export class DamagedFrame extends InputError {}

/** A run on disk. Whenever its writer stops, it holds a run that opens and can be resumed. */
export class RunFolder {
  /** Those of its view, which a run records at every step. */
  probedPoints: Point[] = []
  private samplesWritten = 0
  private readStarts?: Starts
  private keptStudy?: Convergence

  private constructor(
    public path: string,
    public manifest: Manifest,
    public spec: Case,
    private readonly spaces: FrameSpaces,
    readonly frames: FrameRecord[],
    /** Written to disk with the next frame or checkpoint. */
    public history: Sample[],
    private checkpoint?: FrameRecord,
  ) {}

  /** `problem` is on the user's mesh. With `roots`, each frame may be on another. */
  static create(path: string, given: Case, problem: Discretization, starts: Starts = [], roots?: Roots): RunFolder {
    const { space, gas, scheme, element } = problem
    function write(name: string, content: string | Uint8Array[]): string {
      writeWhole(join(path, name), content)
      return checksumOf(content)
    }
    // With its own copies of a mesh file and of stored states, the case runs wherever the folder goes.
    const mesh = given.mesh.file === undefined ? given.mesh : { file: RUN_FILES.mesh }
    const initial = given.initial.map((entry, i) => (starts[i] ? { where: entry.where, run: startFile(i) } : entry))
    const spec: Case = { version: CASE_VERSION, ...given, mesh, initial }
    const sha256 = {
      case: write(RUN_FILES.case, asText(spec)),
      mesh: write(RUN_FILES.mesh, writeStoredMesh(space.mesh)),
      nodes: write(
        RUN_FILES.nodes,
        writeNpz({ cell_nodes: { values: space.cellNodes, columns: element.velocity.size } }),
      ),
      roots: roots && write(RUN_FILES.roots, writeRoots(roots)),
      starts: starts.some(Boolean)
        ? starts.map((start, i) => (start ? write(startFile(i), writeStart(start)) : null))
        : undefined,
    }
    const meshSource =
      given.mesh.file === undefined ? undefined : { ...given.mesh, file: win32.basename(given.mesh.file) }
    const stream = referenceStream(problem)
    const manifest: Manifest = {
      format: FORMAT,
      version: roots ? VERSION : FIXED_MESH_VERSION,
      status: 'unfinished',
      stream,
      revolution: problem.revolution,
      gas,
      scheme,
      meshSource,
      sha256,
    }
    write(RUN_FILES.manifest, asText(manifest))
    return Object.assign(new RunFolder(path, manifest, spec, new FrameSpaces(space, roots), [], []), {
      readStarts: starts,
      probedPoints: spec.view?.points ?? [],
    })
  }

  /** Refuses a run that another process is writing. */
  static open(path: string): RunFolder {
    refuseIfLocked(path)
    return RunFolder.read(path)
  }

  /** Only to look at it. A run that another process is writing is taken up to its last frame, which will not change. */
  static openToRead(path: string): RunFolder {
    if (!holderOf(path)) return RunFolder.read(path)
    // Its case may be replaced between two reads, once, as it is extended.
    const folder = attempt(() => RunFolder.read(path)).value ?? RunFolder.read(path)
    const { steps } = folder.frames[folder.lastFrame]
    return Object.assign(folder, {
      checkpoint: undefined,
      history: folder.history.filter((sample) => sample.steps <= steps),
    })
  }

  private static read(path: string): RunFolder {
    if (!isRunFolder(path)) {
      const fault = lookUp(path)
        ? `this is not a run, because it has no ${RUN_FILES.manifest} from Staggerflow`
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
    const readNodes = (bytes: Uint8Array): Space =>
      readSpace({ mesh, revolution: manifest.revolution }, DEGREES[manifest.scheme.name], new NpzReader(bytes))
    const space = readPart(join(path, RUN_FILES.nodes), readNodes, sha256.nodes)
    const roots =
      sha256.roots === undefined
        ? undefined
        : readPart(join(path, RUN_FILES.roots), (bytes) => readRoots(mesh, bytes), sha256.roots)
    const frames = readPart(join(path, RUN_FILES.index), (bytes) => {
      const records = parseLines(bytes, recordSchema)
      if (records.length === 0) throw damaged()
      return records
    })
    const history = readPart(join(path, RUN_FILES.history), (bytes) => parseLines(bytes, sampleSchema))
    return new RunFolder(
      path,
      manifest,
      spec,
      new FrameSpaces(space, roots),
      frames,
      history,
      readCheckpointRecord(path),
    )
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

  get dimension(): Mesh['dimension'] {
    return this.mesh.dimension
  }

  /** The case's own mesh. Those of the frames may be finer, but have the same boundaries, in the same order. */
  get mesh(): Mesh {
    return this.spaces.coarse.mesh
  }

  /** Only if the mesh adapts. */
  get roots(): Roots | undefined {
    return this.spaces.roots
  }

  /** The stored states that its case starts from. */
  get starts(): Starts {
    return (this.readStarts ??= (this.manifest.sha256.starts ?? []).map((sha256, i) =>
      sha256 === null ? undefined : readPart(join(this.path, startFile(i)), parseStart, sha256),
    ))
  }

  /** The furthest that the run has got on disk: its checkpoint, or else its last frame. */
  get reached(): FrameRecord {
    const [{ checkpoint }, last] = [this, this.frames[this.lastFrame]]
    return checkpoint && checkpoint.steps > last.steps ? checkpoint : last
  }

  /** A frame counts once its line is in the index, and that is written after the frame. */
  addFrame(figures: Omit<FrameRecord, 'sha256'>, restart: Restart): void {
    const record = this.writeState(this.framePath(this.frames.length), figures, restart)
    appendWhole(join(this.path, RUN_FILES.index), asLines([record]))
    this.frames.push(record)
    this.dropCheckpoint(tidyAway)
  }

  /** Keeps a state between frames, in place of the last such. */
  addCheckpoint(figures: Omit<FrameRecord, 'sha256'>, restart: Restart): void {
    const record = this.writeState(checkpointFile(this.path, figures), figures, restart)
    writeCheckpointRecord(this.path, record)
    this.checkpoint = record
  }

  /** The latest state that is intact, and what is wrong with the frames after it. */
  latestRestart(): { record: FrameRecord; restart: Restart; damage: string[] } {
    const damage: string[] = []
    for (let index = this.lastFrame; index >= 0; index--) {
      const [record, { reached }] = [this.frames[index], this]
      const restart = this.readState(this.framePath(index), record)
      if (typeof restart === 'string') {
        damage.push(`${this.framePath(index)} is damaged or missing, and is computed again.`)
        continue
      }
      const later =
        index === this.lastFrame && reached !== record && this.readState(checkpointFile(this.path, reached), reached)
      return typeof later === 'object' ? { record: reached, restart: later, damage } : { record, restart, damage }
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
    if (this.reached.steps > steps) this.dropCheckpoint(remove)
    writeWhole(join(this.path, RUN_FILES.index), asLines(kept))
    this.frames.length = kept.length
    this.history = this.history.filter((sample) => sample.steps <= steps)
    writeWhole(join(this.path, RUN_FILES.history), asLines(this.history))
    this.samplesWritten = this.history.length
    removeLeftovers(this.path)
  }

  /** Ends the run: as finished, or as failed for the given reason. */
  close({ failure, settled }: Pick<Manifest, 'failure' | 'settled'>): void {
    this.dropCheckpoint(tidyAway)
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
    refuseIfLocked(this.path)
    publishRun(path, true, (draft) => {
      // From one listing, so that a share that is away for a moment cannot make a part look absent.
      for (const name of namesIn(this.path).filter((each) => Object.values(RUN_FILES).includes(each)))
        copyTree(join(this.path, name), join(draft, name))
    }).release()
  }

  readFrame(index = this.lastFrame): Solution {
    return this.readWithFluxes(index).solution
  }

  /** With the boundary fluxes of the step that led to the frame, and what the probes recorded on the way. */
  readWithFluxes(index: number): { solution: Solution; fluxes: Float64Array; probes: ProbeRecord[] } {
    const { gas, stream } = this.manifest
    const restart = this.readState(this.framePath(index), this.recordOf(index))
    if (typeof restart !== 'string')
      return {
        solution: { space: restart.space, gas, stream, state: restart.state },
        fluxes: restart.boundaryFluxes,
        probes: restart.probes,
      }
    const cure = index === this.lastFrame ? 'choose another frame, or resume the run' : 'choose another frame'
    throw new DamagedFrame(`${this.framePath(index)}: frame ${index} is ${restart}; ${cure}.`)
  }

  /** As it was last shown in the app, or else as its case proposes. */
  readView(): { view: ViewSpec; warning?: string } {
    const path = join(this.path, RUN_FILES.view)
    try {
      const read = (bytes: Uint8Array): ViewSpec => validateView(parseJson(decodeText(bytes)))
      return { view: lookUp(path) ? readPart(path, read) : proposedView(this.spec) }
    } catch (error) {
      // If it is only the disk that fails, another view would soon be written over the user's probes.
      if (!(error instanceof InputError)) throw error
      return { view: proposedView(this.spec), warning: `${error.message} The case’s own view is used.` }
    }
  }

  writeView(view: ViewSpec, path = this.path): void {
    this.probedPoints = view.points ?? []
    writeWhole(join(path, RUN_FILES.view), asText(view))
  }

  /** The convergence study of its case, if one has been kept with it. */
  readStudy(): Convergence | undefined {
    const path = join(this.path, RUN_FILES.study)
    return this.keptStudy ?? (lookUp(path) && readPart(path, parseStudy))
  }

  /** If the folder cannot be written to, the study is kept for as long as it is open. */
  writeStudy(study: Convergence, path = this.path): void {
    this.keptStudy = study
    writeWhole(join(path, RUN_FILES.study), asText(study))
  }

  private writeState(path: string, figures: Omit<FrameRecord, 'sha256'>, restart: Restart): FrameRecord {
    const pieces = writeFrame(restart)
    writeWhole(path, pieces)
    appendWhole(join(this.path, RUN_FILES.history), asLines(this.history.slice(this.samplesWritten)))
    this.samplesWritten = this.history.length
    return { ...figures, sha256: checksumOf(pieces) }
  }

  private readState(path: string, { sha256 }: FrameRecord): Restart | Damage {
    const found = readIntact(path, (bytes) => checksumOf([bytes]) === sha256)
    return typeof found === 'string' ? found : blaming(path, () => readFrame(this.spaces, found))
  }

  private recordOf(index: number): FrameRecord {
    if (this.frames[index]) return this.frames[index]
    const count = countOf(this.frames.length, 'frame')
    throw new InputError(`${this.path}: there is no frame ${index}; the run has ${count}, from 0 to ${this.lastFrame}.`)
  }

  private framePath(frame: number): string {
    return join(this.path, RUN_FILES.frames, `${String(frame).padStart(5, '0')}.npz`)
  }

  /** One that is older than the last frame does no harm, and one that is no longer to be used does. */
  private dropCheckpoint(removal: (path: string) => void): void {
    removal(join(this.path, RUN_FILES.checkpoint))
    this.checkpoint = undefined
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
