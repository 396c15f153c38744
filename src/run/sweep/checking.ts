// Checks the case of every point before anything is written or solved.
import { setImmediate } from 'node:timers/promises'
import { perOf } from '../../analysis/frame'
import type { SweepValue } from '../../analysis/sweep-table'
import { attempt, InputError, type KeyPath, type Outcome, RunError } from '../../base/errors'
import { sortedJson } from '../../base/sorted-json'
import { splitUnit, unitNamed } from '../../base/typed-number'
import type { Quantity } from '../../base/units'
import { formatBytes, quote } from '../../base/wording'
import { revolutionOf } from '../../case/coordinates'
import { bendingOf } from '../../case/mesh'
import { valueAt } from '../../case/parse'
import { buildProblem } from '../../case/problem'
import { isInMeshUnits, quantityAt } from '../../case/quantities'
import type { Case } from '../../case/schema'
import { combinationsOf, overridesAt, textOfValue, type Variation } from '../../case/sweep-plan'
import { cellCount, type Mesh } from '../../mesh/mesh'
import type { LoadedMesh } from '../../mesh/repair'
import { resolveScheme } from '../../solver/scheme'
import { cflWarning } from '../../solver/scheme-advice'
import { meshOf } from '../../storage/case-file'
import { meshChecksum } from '../../storage/mesh-checksum'
import type { Starts } from '../../storage/run-folder'
import { checksumOf } from '../../storage/run-folder/format'
import { type PointEntry, SWEEP_FORMAT, type SweepManifest } from '../../storage/sweep-folder'
import { estimateRun, freeSpace } from '../estimate'
import { prepare } from '../prepare'
import type { PointSource, SweepSource } from './source'

export interface CheckedPoint {
  entry: Omit<PointEntry, 'run'>
  /** Unless its case is at fault. The mesh is kept only if it comes from a file. */
  inputs?: { spec: Case; mesh?: Mesh; starts: Starts }
}

export interface CheckedSweep {
  heading: Omit<SweepManifest, 'points'>
  points: CheckedPoint[]
  warnings: string[]
}

/** Of all that a run's results depend on. Files count by what they hold, and not by their names. */
export function caseChecksum(spec: Case, mesh: Mesh, starts: Starts): string {
  const initial = spec.initial.map((entry, i) => (starts[i] ? [entry.where, starts[i].checksum] : entry))
  const unread = Object.fromEntries(
    ['$schema', 'version', 'title', 'description', 'view'].map((key) => [key, undefined]),
  )
  // Where gases are listed, the first is the default.
  return checksumOf(
    sortedJson([{ ...spec, ...unread, mesh: meshChecksum(mesh), initial }, Object.keys(spec.gases ?? {})]),
  )
}

function once<T>(known: Map<string, T>, key: unknown, make: () => T): T {
  const text = JSON.stringify(key)
  if (!known.has(text)) known.set(text, make())
  return known.get(text) as T
}

/** A misspelt name would give the same run at every point. */
function refuseIdleDefinitions(spec: Case, variations: Variation[]): void {
  const words = new Set<string>()
  JSON.stringify({ ...spec, title: undefined, description: undefined }, (_, value: unknown) => {
    if (typeof value === 'string') for (const [word] of value.matchAll(/[\p{L}_][\p{L}\p{N}_]*/gu)) words.add(word)
    return value
  })
  for (const [key, name] of variations.flatMap(({ paths }) => paths))
    if (key === 'definitions' && name !== undefined && !words.has(String(name)))
      throw new InputError(
        `No formula of the case uses ${quote(String(name))}, so varying it would change nothing; check its spelling.`,
      )
}

/** In SI, even if it is a length of a mesh that has its own unit. */
function valueIn(spec: Case, path: KeyPath, given: unknown): SweepValue {
  const value = valueAt(spec, path)
  if (typeof value !== 'number') return typeof value === 'string' ? value : textOfValue(given)
  const scale = spec.units && isInMeshUnits(path) ? spec.mesh.scale : undefined
  return scale === undefined ? value : Number((value * scale).toPrecision(15))
}

/** A definition measures whatever its values' unit does. */
function quantityOf({ paths: [path], values }: Variation): Quantity | undefined {
  const units = values.map((value) =>
    typeof value === 'string' ? unitNamed(splitUnit(value)?.symbol ?? '') : undefined,
  )
  return path[0] === 'definitions' ? units.find(Boolean)?.quantity : quantityAt(path)
}

/** For the table. A value that no point can take is a slip, and is refused; a combination may be at fault by itself. */
function valuesOf(variations: Variation[], combinations: number[][], cases: Outcome<PointSource>[]): SweepValue[][] {
  return variations.map(({ key, paths: [path], values }, k) => {
    const read = values.map((given, i) => {
      const outcomes = cases.filter((_, point) => combinations[point][k] === i)
      const spec = outcomes.find(({ value }) => value)?.value?.spec
      if (!spec) throw new InputError(outcomes[0].fault?.message ?? '')
      return valueIn(spec, path, given)
    })
    const twice = read.findIndex((value, i) => read.indexOf(value) < i)
    if (twice >= 0) throw new InputError(`${key} has the value ${quote(textOfValue(values[twice]))} twice; keep one.`)
    return read
  })
}

export async function checkSweep(
  source: SweepSource,
  variations: Variation[],
  path: string,
  signal?: AbortSignal,
): Promise<CheckedSweep> {
  const combinations = combinationsOf(variations)
  const cases = combinations.map((combination) => attempt(() => source.caseWith(overridesAt(variations, combination))))
  const values = valuesOf(variations, combinations, cases)
  const [files, stored] = [new Map<string, LoadedMesh | undefined>(), new Map<string, Starts>()]
  const meshes = new Map<string, LoadedMesh>()
  const warnings = new Set<string | undefined>()
  let first: { spec: Case; mesh: Mesh } | undefined
  let disk = 0

  function check({ spec, meshFile, starts: readStarts }: PointSource, values: SweepValue[]): CheckedPoint {
    const kinds = Object.entries(spec.boundaries ?? {}).map(([name, { type }]) => [name, type])
    const key = [spec.mesh, spec.coordinates, bendingOf(spec), kinds]
    if (spec.mesh.file === undefined && !meshes.has(JSON.stringify(key))) meshes.clear()
    const read = (file: string, zone?: number): LoadedMesh => once(files, [file, zone], meshFile) as LoadedMesh
    const loaded = once(meshes, key, () => meshOf(spec, read))
    const { mesh } = loaded
    const starts = once(
      stored,
      spec.initial.map(({ run, frame }) => [run, frame]),
      readStarts,
    )
    // To set up every point in full would take long. What only that finds makes the point fail as it starts.
    if (first) buildProblem(spec, mesh, starts)
    else prepare(spec, loaded, starts).adaptation?.notes.forEach((note) => warnings.add(note))
    first ??= { spec, mesh }
    const estimate = estimateRun(spec, mesh, path)
    disk += estimate.disk
    for (const warning of [
      ...loaded.warnings,
      cflWarning(resolveScheme(spec.scheme), mesh.dimension),
      estimate.shortage,
    ])
      warnings.add(warning)
    const kept = spec.mesh.file === undefined ? undefined : mesh
    const entry = {
      values,
      checksum: caseChecksum(spec, mesh, starts),
      mesh: kept && meshChecksum(kept),
      starts: starts.map((start) => start?.checksum ?? null),
      // A mesh that adapts is fine along lines, so each level about doubles it.
      cells: cellCount(mesh) * 2 ** (spec.adapt?.levels ?? 0),
      memory: estimate.memory * 2 ** (spec.adapt?.levels ?? 0),
    }
    return { entry, inputs: { spec, mesh: kept, starts } }
  }

  const points: CheckedPoint[] = []
  for (const [i, { value: point, fault }] of cases.entries()) {
    const own = combinations[i].map((choice, k) =>
      point ? valueIn(point.spec, variations[k].paths[0], variations[k].values[choice]) : values[k][choice],
    )
    const outcome = point ? attempt(() => point.tracing(() => check(point, own))) : { fault, value: undefined }
    const faulty = { values: own, checksum: checksumOf(JSON.stringify(own)), starts: [], cells: 0, memory: 0 }
    points.push(outcome.value ?? { entry: { ...faulty, fault: outcome.fault?.message } })
    await setImmediate()
    if (signal?.aborted) throw new RunError('The sweep was stopped before it began.')
  }
  if (!first) throw new InputError(points[0].entry.fault ?? '')
  const { spec, mesh } = first
  refuseIdleDefinitions(spec, variations)
  const free = freeSpace(path)
  if (disk > free)
    warnings.add(
      `The sweep needs about ${formatBytes(disk)} of disk, and ${formatBytes(free)} is free; keep fewer frames.`,
    )
  const per = perOf(mesh.dimension, revolutionOf(spec))
  const variables = variations.map((each) => ({ key: each.key, paths: each.paths, quantity: quantityOf(each) }))
  return {
    heading: { format: SWEEP_FORMAT, version: 1, name: spec.title ?? source.name, units: spec.units, per, variables },
    points,
    warnings: [...warnings].filter((warning) => warning !== undefined),
  }
}
