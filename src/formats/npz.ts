// NumPy's .npz: a zip of arrays, each with a short text header. Runs are stored so, and `numpy.load` opens them.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { InputError } from '../base/errors'

type Numbers = Float64Array | Int32Array

/** An array with the length of its rows, or the text of a file to store beside the arrays. */
export type NpzEntry = { values: Numbers; columns: number } | string

const MAGIC = [0x93, ...strToU8('NUMPY'), 1, 0]
const PREAMBLE = MAGIC.length + 2

export function writeNpz(entries: Record<string, NpzEntry>): Uint8Array {
  const files = Object.entries(entries).map(([name, entry]): [string, Uint8Array] =>
    typeof entry === 'string' ? [name, strToU8(entry)] : [`${name}.npy`, writeNpy(entry.values, entry.columns)],
  )
  // Doubles hardly compress, and a fixed date makes equal contents equal files.
  return zipSync(Object.fromEntries(files), { level: 0, mtime: new Date(2000, 0, 1) })
}

function writeNpy(values: Numbers, columns: number): Uint8Array {
  const type = values instanceof Float64Array ? '<f8' : '<i4'
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${values.length / columns}, ${columns}), }`
  const length = Math.ceil((PREAMBLE + text.length + 1) / 64) * 64 - PREAMBLE
  const bytes = new Uint8Array(PREAMBLE + length + values.byteLength)
  bytes.set([...MAGIC, length & 0xff, length >> 8, ...strToU8(`${text.padEnd(length - 1)}\n`)])
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), PREAMBLE + length)
  return bytes
}

export function damaged(): InputError {
  return new InputError(
    'the file is damaged, or was not written by Staggerflow; restore it from a copy or run the case again.',
  )
}

export class NpzReader {
  private readonly files: Record<string, Uint8Array | undefined>

  constructor(bytes: Uint8Array) {
    try {
      this.files = unzipSync(bytes, { filter: ({ compression }) => compression === 0 })
    } catch {
      throw damaged()
    }
  }

  doubles(name: string): Float64Array {
    return new Float64Array(this.data(name, '<f8', 8))
  }

  integers(name: string): Int32Array {
    return new Int32Array(this.data(name, '<i4', 4))
  }

  json(name: string): unknown {
    try {
      return JSON.parse(strFromU8(this.files[name] ?? new Uint8Array()))
    } catch {
      throw damaged()
    }
  }

  private data(name: string, type: string, itemBytes: number): ArrayBuffer {
    const bytes = this.files[`${name}.npy`]
    if (!bytes || MAGIC.some((byte, i) => bytes[i] !== byte)) throw damaged()
    const start = PREAMBLE + bytes[MAGIC.length] + 256 * bytes[MAGIC.length + 1]
    const header = strFromU8(bytes.subarray(PREAMBLE, start))
    const [, rows, columns] = /'shape': \((\d+), (\d+)\)/.exec(header) ?? []
    if (!header.includes(`'${type}'`) || Number(rows) * Number(columns) * itemBytes !== bytes.length - start)
      throw damaged()
    // A copy, because the zip does not align its entries.
    return new Uint8Array(bytes.subarray(start)).buffer
  }
}
