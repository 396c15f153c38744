// The entry point of the thread that reads a CGNS file. Nothing else loads the HDF5 library.
import { workerData } from 'node:worker_threads'
import { Dataset, File, Group, ready } from 'h5wasm'
import { decodeNarrowText } from '../base/encoding'
import { InputError } from '../base/errors'
import { MOST_BYTES, MOST_TREE_NODES } from '../base/limits'
import { formatBytes } from '../base/wording'
import { tooManyNodes } from '../formats/cgns/tree'
import type { TreeNode } from '../formats/folder'
import type { Hdf5Answer, Hdf5Brief } from './hdf5'

/** Results, which can be far larger than the mesh. */
const BESIDE_THE_MESH = /^(FlowSolution|DiscreteData|ZoneSubRegion|BCDataSet|UserDefinedData|ConvergenceHistory)_t$/
/** HDF5 lets a group hold itself. */
const MOST_DEPTH = 16

const { bytes, port, isDone } = workerData as Hdf5Brief
let [nodeCount, byteCount] = [0, 0]

function numbersIn(group: Group, name: string): Float64Array {
  const dataset = group.get(name)
  if (!(dataset instanceof Dataset)) return new Float64Array()
  const { total_size: count, size } = dataset.metadata
  if ((byteCount += count * Math.max(8, size)) > MOST_BYTES)
    throw new InputError(
      `the file unpacks to more than the ${formatBytes(MOST_BYTES)} that can be read; make the mesh coarser.`,
    )
  const { value } = dataset
  if (typeof value === 'string') return Float64Array.from(new TextEncoder().encode(value))
  if (!ArrayBuffer.isView(value)) return Float64Array.of(Number(value))
  return value instanceof BigInt64Array || value instanceof BigUint64Array
    ? Float64Array.from(value, Number)
    : Float64Array.from(value)
}

function textOf(codes: Float64Array): string {
  return decodeNarrowText(Uint8Array.from(codes)).replace(/\0.*/s, '').trim()
}

/** CGNS keeps a node's own data under names that start with a blank. */
function readNode(group: Group, name: string, depth: number): TreeNode {
  if (++nodeCount > MOST_TREE_NODES) throw tooManyNodes()
  const { attrs } = group
  const [label, type] = ['label', 'type'].map((key) =>
    String(attrs[key]?.value ?? '')
      .replace(/\0.*/s, '')
      .trim(),
  )
  const node: TreeNode = { name, label, values: new Float64Array(), text: '', children: [] }
  if (type === 'LK')
    return { ...node, link: { file: textOf(numbersIn(group, ' file')), path: textOf(numbersIn(group, ' path')) } }
  if (BESIDE_THE_MESH.test(label) || depth > MOST_DEPTH || (depth > 0 && label === '')) return node
  if (type === 'C1') node.text = textOf(numbersIn(group, ' data'))
  else node.values = numbersIn(group, ' data')
  for (const key of group.keys()) {
    const child = key.startsWith(' ') ? undefined : group.get(key)
    if (child instanceof Group) node.children.push(readNode(child, key, depth + 1))
  }
  return node
}

function answer(message: Hdf5Answer): void {
  port.postMessage(message)
  Atomics.store(isDone, 0, 1)
  Atomics.notify(isDone, 0)
}

// The library has a file system of its own, in memory, so no link in the file can lead it to the disk.
ready
  .then((library) => {
    library.activate_throwing_error_handler()
    library.FS.writeFile('mesh', bytes)
    answer({ tree: readNode(new File('mesh', 'r'), '', 0) })
  })
  .catch((error: unknown) => answer({ refusal: error instanceof InputError ? error.message : undefined }))
