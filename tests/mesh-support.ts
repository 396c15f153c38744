import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { readMesh } from '../src/formats/read-mesh'
import { cellCentroid, cellCount, sideMiddle } from '../src/mesh/mesh'
import { summarizeMesh } from '../src/mesh/summary'
import { temporaryFolder } from './support'

export function describeMesh(loaded) {
  const { format, cells, vertices, size, box, boundaries, warnings } = summarizeMesh(loaded)
  const edges = Object.fromEntries(boundaries.map(({ name, edges }) => [name, edges]))
  return { format, cells, vertices, area: Number(size.toFixed(6)), box, edges, notes: warnings.join('\n') }
}

export const read = (content) => describeMesh(readMesh(Buffer.from(content)))

const placesOf = (points) => points.map((point) => point.map((value) => (value + 1.2345e-7).toFixed(5)).join()).sort()

/** Where each cell and each boundary's edges are, whatever their numbering. */
export function geometryOf({ mesh }) {
  return {
    cells: placesOf(Array.from({ length: cellCount(mesh) }, (_, cell) => cellCentroid(mesh, cell))),
    boundaries: Object.fromEntries(
      mesh.boundaries.map(({ name, sides }) => [name, placesOf([...sides].map((side) => sideMiddle(mesh, side)))]),
    ),
  }
}

/** Writes these files into a new folder, and returns what gives a path in it. */
export function folderWith(files, folder = temporaryFolder()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return (name = '') => join(folder, name)
}

export function runIn(folder, program, ...args) {
  const env = { ...process.env, WM_PROJECT_DIR: process.env.WM_PROJECT_DIR ?? '/usr/share/openfoam', PWD: folder }
  return execFileSync(program, args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' })
}

export const PYTHON = '/usr/bin/python3'

/** A grid of points, with the first index running fastest. */
export function gridOf(sizes, pointAt) {
  const [ni, nj, nk = 1] = sizes
  const points = Array.from({ length: ni * nj * nk }, (_, n) =>
    pointAt(n % ni, Math.floor(n / ni) % nj, Math.floor(n / (ni * nj))),
  )
  return { sizes, axes: sizes.map((_, axis) => points.map((point) => point[axis] ?? 0)) }
}

export function plot3dText(blocks, { counted = true } = {}) {
  const rows = blocks.flatMap(({ axes, blanks }) =>
    [...axes, ...(blanks ? [blanks] : [])].map((values) => values.join(' ')),
  )
  return [...(counted ? [blocks.length] : []), ...blocks.map(({ sizes }) => sizes.join(' ')), ...rows, ''].join('\n')
}

export function plot3dBinary(blocks, { counted = true, little = true, real = Float64Array, marks = 4 } = {}) {
  const bytesOf = (Type, values) => {
    const bytes = Buffer.from(Type.from(values).buffer)
    return little ? bytes : Type.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32()
  }
  const records = [
    ...(counted ? [bytesOf(Int32Array, [blocks.length])] : []),
    bytesOf(
      Int32Array,
      blocks.flatMap(({ sizes }) => sizes),
    ),
    ...blocks.map(({ axes, blanks = [] }) => Buffer.concat([bytesOf(real, axes.flat()), bytesOf(Int32Array, blanks)])),
  ]
  const markOf = ({ length }) =>
    marks === 8 ? bytesOf(BigInt64Array, [BigInt(length)]) : bytesOf(Int32Array, marks ? [length] : [])
  return Buffer.concat(records.flatMap((record) => [markOf(record), record, markOf(record)]))
}

export const foamFile = (name, body, kind = 'dictionary') =>
  `FoamFile\n{\n    version 2.0;\n    format ascii;\n    class ${kind};\n    object ${name};\n}\n${body}\n`
