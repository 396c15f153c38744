// NumPy's .npz: a zip of arrays, each with a short text header. Runs are stored so, and `numpy.load` opens them.
import { strFromU8, strToU8, unzipSync, Zip, ZipPassThrough } from 'fflate'
import { InputError } from '../base/errors'

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array

/** An array with the length of its rows, or the text of a file to store beside the arrays. */
export type NpzEntry = { values: Numbers; columns: number } | string

const MAGIC = [0x93, ...strToU8('NUMPY'), 1, 0]
const PREAMBLE = MAGIC.length + 2

/** The file in pieces, among which are the arrays' own bytes: a large frame is never copied. */
export function writeNpz(entries: Record<string, NpzEntry>): Uint8Array[] {
  const pieces: Uint8Array[] = []
  const zip = new Zip((_error, piece) => pieces.push(piece))
  for (const [name, entry] of Object.entries(entries)) {
    // Doubles hardly compress, and a fixed date makes equal contents equal files.
    const file = new ZipPassThrough(typeof entry === 'string' ? name : `${name}.npy`)
    file.mtime = new Date(2000, 0, 1)
    zip.add(file)
    if (typeof entry === 'string') file.push(strToU8(entry), true)
    else {
      const { values, columns } = entry
      file.push(npyHeader(values, columns))
      file.push(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), true)
    }
  }
  zip.end()
  return pieces
}

function npyHeader(values: Numbers, columns: number): Uint8Array {
  const kind = values instanceof Uint8Array ? '|u' : values instanceof Int32Array ? '<i' : '<f'
  const type = `${kind}${values.BYTES_PER_ELEMENT}`
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${values.length / columns}, ${columns}), }`
  const length = Math.ceil((PREAMBLE + text.length + 1) / 64) * 64 - PREAMBLE
  return Uint8Array.of(...MAGIC, length & 0xff, length >> 8, ...strToU8(`${text.padEnd(length - 1)}\n`))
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

  has(name: string): boolean {
    return `${name}.npy` in this.files
  }

  doubles(name: string): Float64Array {
    return new Float64Array(this.data(name, '<f8', 8))
  }

  floats(name: string): Float32Array {
    return new Float32Array(this.data(name, '<f4', 4))
  }

  integers(name: string): Int32Array {
    return new Int32Array(this.data(name, '<i4', 4))
  }

  bytes(name: string): Uint8Array {
    return new Uint8Array(this.data(name, '|u1', 1))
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
