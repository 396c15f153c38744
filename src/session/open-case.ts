import { parse } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { ViewSpec } from '../case/view'
import type { LoadedMesh } from '../mesh/repair'
import { prepare, type PreparedCase } from '../run/prepare'
import { writeWhole } from '../storage/files'
import type { LinkedFiles } from './linked-files'
import type { LinkedMesh } from './linked-mesh'
import type { CaseDocument } from './protocol'

/** The case that the window shows. It alone owns the case's text, name and path; the window and main ask it. */
export class OpenCase {
  /** The user has cancelled the meshing that the present text needs. */
  isUnmeshed = false

  constructor(
    readonly document: CaseDocument,
    readonly files: LinkedFiles,
    /** The latest edit that had no fault. */
    public prepared: PreparedCase,
    public view: ViewSpec,
  ) {}

  get isSaved(): boolean {
    return this.document.text === this.document.savedText
  }

  get meshFile(): LinkedMesh | undefined {
    return this.files.meshFileOf(this.prepared.spec)
  }

  /** Makes the present text ready to run. `onMesh` is given its mesh even if the rest is at fault. */
  prepare(onMesh?: (source: LoadedMesh) => void): void {
    const spec = this.files.parse(this.document.text)
    const source = this.files.meshOf(spec)
    onMesh?.(source)
    const starts = this.files.startsOf(spec)
    const { prepared } = this
    const isSame = source === prepared.source && starts.every((start, i) => start === prepared.starts[i])
    if (!isSame || !isDeepStrictEqual(spec, prepared.spec)) this.prepared = prepare(spec, source, starts)
  }

  /** A case with a fault is not saved, because it could not be opened again. */
  save(path: string): void {
    this.prepare()
    const text = this.files.relocate(this.document.text, path)
    writeWhole(path, text)
    Object.assign(this.document, { kind: 'case', name: parse(path).name, path, text, savedText: text })
    this.prepared = { ...this.prepared, spec: this.files.parse(text) }
  }
}
