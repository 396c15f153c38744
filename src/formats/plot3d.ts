// Plot3D's grids: perhaps a count of blocks, each block's sizes, and then for each block all x, all y, perhaps all z and
// perhaps a blanking number for each point. Nothing in a file says which of these it has, so its length must tell.
import { InputError } from '../base/errors'
import { MOST_NODES } from '../base/limits'
import { NumberList } from '../base/number-list'
import { countOf } from '../base/wording'
import { checkAnnounced, checkBlockCount, MeshDraft, tooLarge } from '../mesh/draft'
import { decodeNumbers } from './binary'
import { Block } from './block'
import { Scanner } from './scanner'

/** A file's numbers, one after another, however they are stored. Lengths are in the stream's own unit. */
interface Stream {
  length: number
  integerLength: number
  realLengths: number[]
  /** How many numbers its first line or record holds, if it has those. */
  firstRecord?: number
  integers(at: number, count: number): Float64Array
  reals(at: number, count: number, realLength: number): Float64Array
}

interface Layout {
  stream: Stream
  hasBlockCount: boolean
  dimension: number
  sizes: number[][]
  start: number
  realLength: number
  hasBlanks: boolean
}

const NUMBER = /(\d+\*)?[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?/gi

/** Whole numbers on its first line, and only numbers after them. Other formats may start so too. */
export function startsLikeTextPlot3d(head: string): boolean {
  const lines = head.replace(/^(\s*#.*)+/, '').trimStart()
  return /^[1-9]\d*(?![\d.])[\d \t,]*[\r\n]/.test(lines) && /^[\s\d.,*ed+-]*$/i.test(lines.replace(/#.*/g, ''))
}

/** Nothing, if the file's length fits no layout. */
export function readPlot3d(bytes: Uint8Array, isText: boolean): MeshDraft | undefined {
  const streams = isText ? [textStream(bytes)] : [true, false].map((little) => binaryStream(bytes, little))
  const layouts = streams.flatMap((stream) => (stream ? layoutsOf(stream) : []))
  // A count of blocks has a line or a record to itself. Where there are none, most files have the count.
  const agrees = ({ stream, hasBlockCount }: Layout): boolean => hasBlockCount === ((stream.firstRecord ?? 1) === 1)
  const layout = layouts.find(agrees) ?? layouts[0]
  return layout && draftOf(layout, isText)
}

function layoutsOf(stream: Stream): Layout[] {
  const { length, integerLength } = stream
  const headers = [true, false].flatMap((hasBlockCount) =>
    [2, 3].flatMap((dimension) => {
      const blocks = hasBlockCount ? stream.integers(0, 1)[0] : 1
      const start = (Number(hasBlockCount) + dimension * blocks) * integerLength
      if (!Number.isInteger(blocks) || blocks < 1 || 2 * start > length) return []
      const numbers = stream.integers(Number(hasBlockCount) * integerLength, dimension * blocks)
      if (!numbers.every((size) => Number.isInteger(size) && size > 0)) return []
      const sizes = Array.from({ length: blocks }, (_, block) =>
        [0, 1, 2].map((k) => (k < dimension ? numbers[dimension * block + k] : 1)),
      )
      const points = sizes.reduce((sum, [i, j, k]) => sum + i * j * k, 0)
      return [{ stream, hasBlockCount, dimension, sizes, start, points }]
    }),
  )
  return [false, true].flatMap((hasBlanks) =>
    headers.flatMap((header) =>
      stream.realLengths
        .filter(
          (real) =>
            header.start + header.points * (header.dimension * real + Number(hasBlanks) * integerLength) === length,
        )
        .map((realLength) => ({ ...header, realLength, hasBlanks })),
    ),
  )
}

function draftOf({ stream, dimension, sizes, start, realLength, hasBlanks }: Layout, isText: boolean): MeshDraft {
  checkBlockCount(sizes.length, 'blocks')
  const draft = new MeshDraft(`plot3d-${isText ? 'ascii' : 'binary'}`)
  let [at, blanked] = [start, 0]
  sizes.forEach((size, block) => {
    const count = size[0] * size[1] * size[2]
    checkAnnounced(draft.nodeLabels.length + count, 'points')
    const axes = Array.from({ length: dimension }, (_, k) =>
      stream.reals(at + k * count * realLength, count, realLength),
    )
    at += dimension * count * realLength
    const blanks = hasBlanks ? stream.integers(at, count) : undefined
    if (blanks?.some((blank) => !Number.isInteger(blank)))
      throw new InputError('the Plot3D grid has more coordinates than its header says; export it again.')
    if (blanks) at += count * stream.integerLength
    const prefix = sizes.length > 1 ? `block-${block + 1}-` : ''
    blanked += new Block(draft, size, axes, (point) => blanks?.[point] === 0).addCells(prefix)
  })
  if (blanked > 0) draft.notes.push(`Left out ${countOf(blanked, 'blanked cell')}.`)
  return draft
}

function textStream(bytes: Uint8Array): Stream | undefined {
  const scanner = new Scanner(bytes, { comment: '#', flowing: true })
  const list = new NumberList()
  let firstRecord: number | undefined
  while (scanner.seek()) {
    // Fortran lets numbers touch, puts commas between them, and writes "3*0.5" for a run of three.
    const word = scanner.word('a number')
    if (Number.isFinite(Number(word))) list.push(Number(word))
    else if (/[^,]/.test(word.replace(NUMBER, ''))) return undefined
    else {
      for (const [number, repeats = '1'] of word.matchAll(NUMBER)) {
        const value = Number(number.replace(/.*\*/, '').replace(/d/i, 'e'))
        if (list.length + parseInt(repeats) > 4 * MOST_NODES) throw tooLarge()
        for (let left = parseInt(repeats); left > 0; left--) list.push(value)
      }
    }
    if (list.length > 4 * MOST_NODES) throw tooLarge()
    if (firstRecord === undefined && !scanner.hasMore()) firstRecord = list.length
  }
  const take = (at: number, count: number): Float64Array => list.values().subarray(at, at + count)
  return { length: list.length, integerLength: 1, realLengths: [1], firstRecord, integers: take, reals: take }
}

function binaryStream(file: Uint8Array, little: boolean): Stream | undefined {
  if (file.length < 40 || file.length % 4 !== 0) return undefined
  const records = recordsOf(file, little, 4) ?? recordsOf(file, little, 8)
  let bytes = file
  if (records) {
    bytes = new Uint8Array(records.reduce((sum, { length }) => sum + length, 0))
    records.reduce((at, record) => (bytes.set(record, at), at + record.length), 0)
  }
  return {
    length: bytes.length,
    integerLength: 4,
    realLengths: [8, 4],
    firstRecord: records && records[0].length / 4,
    integers: (at, count) => decodeNumbers(bytes.subarray(at, at + 4 * count), 'Int32', little),
    reals: (at, count, size) =>
      decodeNumbers(bytes.subarray(at, at + size * count), size === 4 ? 'Float32' : 'Float64', little),
  }
}

/** Fortran puts each record's length before and after it. Nothing, if the file is not made of such records. */
function recordsOf(bytes: Uint8Array, little: boolean, mark: 4 | 8): Uint8Array[] | undefined {
  const lengthAt = (at: number): number =>
    at + mark <= bytes.length
      ? decodeNumbers(bytes.subarray(at, at + mark), mark === 4 ? 'UInt32' : 'UInt64', little)[0]
      : NaN
  const records: Uint8Array[] = []
  for (let at = 0; at < bytes.length;) {
    const end = at + mark + lengthAt(at)
    if (!(lengthAt(at) > 0) || lengthAt(at) % 4 !== 0 || lengthAt(end) !== lengthAt(at)) return undefined
    records.push(bytes.subarray(at + mark, end))
    at = end + mark
  }
  return records
}
