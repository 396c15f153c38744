import { InputError } from '../base/errors'
import type { Scanner } from './scanner'

const GETTERS = {
  Int8: [1, (view, at) => view.getInt8(at)],
  UInt8: [1, (view, at) => view.getUint8(at)],
  Int16: [2, (view, at, little) => view.getInt16(at, little)],
  UInt16: [2, (view, at, little) => view.getUint16(at, little)],
  Int32: [4, (view, at, little) => view.getInt32(at, little)],
  UInt32: [4, (view, at, little) => view.getUint32(at, little)],
  Int64: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
  UInt64: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
  Float32: [4, (view, at, little) => view.getFloat32(at, little)],
  Float64: [8, (view, at, little) => view.getFloat64(at, little)],
} satisfies Record<string, [number, (view: DataView, at: number, little: boolean) => number]>

export type NumberType = keyof typeof GETTERS

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(GETTERS, name)
}

export function sizeOf(type: NumberType): number {
  return GETTERS[type][0]
}

export function decodeNumbers(bytes: Uint8Array, type: NumberType, little: boolean): Float64Array {
  const [size, get] = GETTERS[type]
  if (bytes.length % size !== 0) throw new InputError('an array of binary numbers is cut short; export the mesh again.')
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const numbers = new Float64Array(bytes.length / size)
  for (let i = 0; i < numbers.length; i++) numbers[i] = get(view, i * size, little)
  return numbers
}

/** Reads single binary numbers at a scanner's position. */
export function binaryReader(scanner: Scanner, little: boolean): (type: NumberType, what: string) => number {
  const view = new DataView(scanner.bytes.buffer, scanner.bytes.byteOffset, scanner.bytes.length)
  return (type, what) => {
    const [size, get] = GETTERS[type]
    if (scanner.position + size > view.byteLength) scanner.failCutShort(what)
    return get(view, (scanner.position += size) - size, little)
  }
}
