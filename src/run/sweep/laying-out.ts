// Puts a checked sweep into its folder, beside the points that are there already.
import { join } from 'node:path'
import { InputError } from '../../base/errors'
import { namesIn, remove } from '../../storage/files'
import { refuseIfLocked } from '../../storage/lock'
import { isRunFolder } from '../../storage/run-folder'
import {
  isSweepFolder,
  POINT_FOLDER,
  type PointEntry,
  pointFolder,
  pointNumber,
  SWEEP_FILES,
  SweepFolder,
} from '../../storage/sweep-folder'
import type { CheckedSweep } from './checking'

/** The points that stay. Only a sweep's own files are ever removed. */
function keptPoints(path: string, { points }: CheckedSweep, replace: boolean): PointEntry[] {
  const own = namesIn(path).filter((name) => POINT_FOLDER.test(name) || Object.values(SWEEP_FILES).includes(name))
  if (!isSweepFolder(path)) {
    if (isRunFolder(path)) throw new InputError(`${path}: this folder holds a run; choose another for the sweep.`)
    if (own.length > 0)
      throw new InputError(`${path}: this folder has a ${own[0]} that is not a sweep's; choose another folder.`)
    return []
  }
  if (replace) {
    for (const name of own) refuseIfLocked(join(path, name))
    // The manifest stays until it is written over, so the folder is a sweep's whenever this is cut off.
    for (const name of own) if (name !== SWEEP_FILES.manifest) remove(join(path, name))
    return []
  }
  const old = SweepFolder.open(path).manifest.points.filter(({ fault }) => fault === undefined)
  const wanted = new Set(points.map(({ entry }) => entry.checksum))
  if (old.every(({ checksum }) => wanted.has(checksum))) return old
  const difference = old.some(({ checksum }) => wanted.has(checksum))
    ? 'with points that this one lacks; add their values'
    : 'of another case, mesh or values; restore those'
  throw new InputError(
    `${path}: this folder holds a sweep ${difference}, choose another folder, or replace it with --force.`,
  )
}

/** A sweep may grow: a point that is there already keeps its folder. */
export function layOut(path: string, checked: CheckedSweep, replace: boolean): SweepFolder {
  const kept = keptPoints(path, checked, replace)
  const taken = new Set(kept.map(pointNumber))
  let next = 0
  const entries = checked.points.map(({ entry }) => {
    const same = kept.findIndex(({ checksum }) => checksum === entry.checksum)
    if (same >= 0) return { run: kept.splice(same, 1)[0].run, ...entry }
    do next++
    while (taken.has(next))
    return { run: pointFolder(next), ...entry }
  })
  const folder = new SweepFolder(path, { ...checked.heading, points: entries })
  folder.writeManifest()
  const written = new Set<string>()
  const isNew = (checksum: string): boolean => !written.has(checksum) && Boolean(written.add(checksum))
  checked.points.forEach(({ inputs }, i) => {
    if (!inputs) return
    const { mesh } = entries[i]
    if (mesh && inputs.mesh && isNew(mesh)) folder.writeMesh(mesh, inputs.mesh)
    for (const start of inputs.starts) if (start && isNew(start.checksum)) folder.writeStart(start)
    folder.writeCase(entries[i], inputs.spec)
  })
  return folder
}
