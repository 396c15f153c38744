// VTK's XML files. Every cell has points of its own, which keeps the jumps between cells; with a quadratic velocity
// the cells are quadratic too.
import { type Field, FIELDS } from '../analysis/fields'
import type { Frame } from '../analysis/frame'
import { valuesAtNodes } from '../analysis/sampling'
import type { Solution } from '../analysis/solution'
import { escapeMarkup } from '../base/markup'
import type { ViewSpec } from '../case/view'
import { cellCount, coordinateAt } from '../mesh/mesh'
import { BernsteinBasis } from '../solver/elements/bernstein'
import { extraFields } from './tables'

/** By dimension: the linear cell and the quadratic one. Their points come in the order of the Bernstein nodes. */
const CELL_TYPES = { 1: [3, 21], 2: [5, 22] }
/** A multiple of three, so that the pieces of base 64 join up. */
const PIECE_BYTES = 3 << 18

function* dataArray(name: string, values: Float64Array | Int32Array | Uint8Array, components = 1): Generator<string> {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8'
  const shape = `${components > 1 ? `NumberOfComponents="${components}" ` : ''}NumberOfTuples="${values.length / components}"`
  yield `<DataArray type="${type}" Name="${escapeMarkup(name)}" ${shape} format="binary">`
  const bytes = Buffer.concat([
    new Uint8Array(BigUint64Array.of(BigInt(values.byteLength)).buffer),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ])
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.toString('base64', at, at + PIECE_BYTES)
  yield '</DataArray>\n'
}

function opening(type: string, more: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian"${more}>\n`
}

/** About how many characters a file has: ten numbers or so for each point, in base 64. */
export function vtuLength({ space: { mesh, degrees } }: Solution): number {
  return 100 * cellCount(mesh) * new BernsteinBasis(mesh.dimension, degrees.velocity === 2 ? 2 : 1).nodes().length
}

/** The cells of the solution's mirror `image` follow its own. */
export function* toVtu(
  title: string,
  { solution, time, steps }: Frame,
  view: ViewSpec,
  image?: Solution,
): Generator<string> {
  const halves = image ? [solution, image] : [solution]
  const { mesh, degrees } = solution.space
  const degree = degrees.velocity === 2 ? 2 : 1
  const nodes = new BernsteinBasis(mesh.dimension, degree).nodes()
  const [own, cells] = [cellCount(mesh), halves.length * cellCount(mesh)]
  const points = cells * nodes.length
  function valuesOf(field: Field): Float64Array {
    const values = new Float64Array(points)
    halves.forEach((half, i) => values.set(valuesAtNodes(half, field, time, nodes), i * own * nodes.length))
    return values
  }
  function coordinateOf(point: number, axis: number): number {
    const cell = Math.floor(point / nodes.length)
    return coordinateAt(halves[Math.floor(cell / own)].space.mesh, cell % own, nodes[point % nodes.length], axis)
  }
  const vectors = (component: (point: number, axis: number) => number): Float64Array =>
    new Float64Array(3 * points).map((_, i) => (i % 3 < mesh.dimension ? component(Math.floor(i / 3), i % 3) : 0))

  yield opening('UnstructuredGrid', ` header_type="UInt64" title="${escapeMarkup(title)}"`)
  yield '<UnstructuredGrid>\n<FieldData>\n'
  yield* dataArray('TimeValue', Float64Array.of(steps ?? time))
  for (const [k, { name, sides }] of mesh.boundaries.entries()) {
    const mirrored = image?.space.mesh.boundaries[k].sides.map((side) => side + 3 * own) ?? []
    yield* dataArray(`boundary:${name}`, Int32Array.from([...sides, ...mirrored]))
  }
  yield `</FieldData>\n<Piece NumberOfPoints="${points}" NumberOfCells="${cells}">\n<Points>\n`
  yield* dataArray('points', vectors(coordinateOf), 3)
  yield '</Points>\n<Cells>\n'
  yield* dataArray(
    'connectivity',
    new Int32Array(points).map((_, point) => point),
  )
  yield* dataArray(
    'offsets',
    new Int32Array(cells).map((_, cell) => (cell + 1) * nodes.length),
  )
  yield* dataArray('types', new Uint8Array(cells).fill(CELL_TYPES[mesh.dimension][degree - 1]))
  yield '</Cells>\n<PointData Scalars="density" Vectors="velocity">\n'
  const scalars = [
    ...(['density', 'pressure'] as const).map((name) => ({ name, field: FIELDS[name] })),
    ...extraFields(view, solution.gas),
    ...(mesh.refinement ? [{ name: 'level', field: FIELDS.level }] : []),
  ]
  for (const [name, field] of new Map(scalars.map(({ name, field }) => [name, field])))
    yield* dataArray(name, valuesOf(field))
  const velocity = [FIELDS.velocity_x, FIELDS.velocity_y].map(valuesOf)
  yield* dataArray(
    'velocity',
    vectors((point, axis) => velocity[axis][point]),
    3,
  )
  yield '</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n'
}

export function toPvd(entries: { clock: number; file: string }[]): string {
  const lines = entries.map(
    ({ clock, file }) => `<DataSet timestep="${clock}" part="0" file="${escapeMarkup(file)}"/>\n`,
  )
  return `${opening('Collection', '')}<Collection>\n${lines.join('')}</Collection>\n</VTKFile>\n`
}
