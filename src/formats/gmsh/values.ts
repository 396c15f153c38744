import { binaryReader } from '../binary'
import type { Scanner } from '../scanner'

/** The numbers of a Gmsh section. Text and binary files hold the same ones in the same order. */
export interface Values {
  readonly binary: boolean
  /** Starts a record: in a text file, a line. */
  startRecord(): void
  /** Refuses anything left over on the record's line. */
  endRecord(): void
  integer(what: string): number
  /** A C `size_t`. */
  size(what: string): number
  real(what: string): number
}

export function textValues(scanner: Scanner): Values {
  return {
    binary: false,
    startRecord: () => scanner.seek(),
    endRecord() {
      if (scanner.hasMore()) scanner.fail('the line has more values than the format allows')
    },
    integer: (what) => scanner.integer(what),
    size: (what) => scanner.integer(what),
    real: (what) => scanner.real(what),
  }
}

/** Expects the scanner at the binary number 1 with which a file shows its byte order. */
export function binaryValues(scanner: Scanner, sizeBytes: number): Values {
  const little = scanner.bytes[scanner.position] === 1
  const read = binaryReader(scanner, little)
  if (read('Int32', 'its byte-order mark') !== 1) scanner.fail('the binary header is damaged')
  return {
    binary: true,
    startRecord() {},
    endRecord() {},
    integer: (what) => read('Int32', what),
    size: (what) => read(sizeBytes === 4 ? 'UInt32' : 'UInt64', what),
    real: (what) => read('Float64', what),
  }
}
