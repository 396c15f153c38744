import { File, ready } from 'h5wasm'

const library = await ready

/** A node of a CGNS tree. Its data are a text, or numbers. */
export const node = (name, label, data = [], ...children) => ({
  name,
  label,
  text: typeof data === 'string' ? data : '',
  values: Float64Array.from(typeof data === 'string' ? [] : data),
  children: children.flat(),
})

export const link = (name, file, path) => ({ ...node(name, ''), link: { file, path } })
export const treeOf = (...zones) => node('', '', [], node('Base', 'CGNSBase_t', [2, 2], ...zones))

export const coordinates = (axes) =>
  node(
    'GridCoordinates',
    'GridCoordinates_t',
    [],
    axes.map((values, k) => node(`Coordinate${'XYZ'[k]}`, 'DataArray_t', values)),
  )

export const section = (name, type, range, list, starts = undefined) =>
  node(
    name,
    'Elements_t',
    [type, 0],
    node('ElementRange', 'IndexRange_t', range),
    node('ElementConnectivity', 'DataArray_t', list),
    starts ? node('ElementStartOffset', 'DataArray_t', starts) : [],
  )

export const condition = (name, kind, indices, location = undefined, ...more) =>
  node(
    name,
    'BC_t',
    'BCWall',
    node(kind, 'IndexArray_t', indices),
    location ? node('GridLocation', 'GridLocation_t', location) : [],
    ...more,
  )

export const zone = (name, type, sizes, parts, conditions = []) =>
  node(name, 'Zone_t', sizes, node('ZoneType', 'ZoneType_t', type), parts, node('ZoneBC', 'ZoneBC_t', [], conditions))

/** Two squares side by side: a quadrangle and two triangles, and the edges of the floor. */
export const PLATE_POINTS = coordinates([
  [0, 1, 2, 0, 1, 2],
  [0, 0, 0, 1, 1, 1],
])
export const PLATE_CELLS = section('cells', 20, [1, 3], [7, 1, 2, 5, 4, 5, 2, 3, 6, 5, 2, 6, 5])
export const PLATE_FLOOR = section('edges', 3, [4, 5], [1, 2, 2, 3])
export const plate = (conditions, parts = [PLATE_POINTS, PLATE_CELLS, PLATE_FLOOR]) =>
  zone('plate', 'Unstructured', [6, 3, 0], parts, conditions)

/** The tree as an HDF5 file. `more` may add to its root. */
export function hdf5Of(tree, more = undefined) {
  function write(parent, { name, label, text, values, children, link }) {
    const group = parent.create_group(name, true)
    const codesOf = (words) => Int8Array.from(Buffer.from(words))
    group.create_attribute('label', label || ' ', null, 'S33')
    group.create_attribute('type', link ? 'LK' : text ? 'C1' : 'R8', null, 'S3')
    const isWhole = values.every(Number.isInteger)
    if (link)
      for (const key of ['file', 'path'].filter((each) => link[each]))
        group.create_dataset({ name: ` ${key}`, data: codesOf(`${link[key]}\0`) })
    else if (text || values.length > 0)
      group.create_dataset({
        name: ' data',
        data: text ? codesOf(text) : isWhole ? BigInt64Array.from(values, BigInt) : values,
      })
    for (const child of children) write(group, child)
  }
  const file = new File('written', 'w')
  for (const child of tree.children) write(file, child)
  more?.(file)
  file.close()
  return Buffer.from(library.FS.readFile('written'))
}
