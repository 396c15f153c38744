// An array of VTK's XML files is text, inline base64, or part of an appendix that is base64 or raw. A binary one starts
// with its length, or, if it is compressed, with the lengths of its blocks.
import { unzlibSync } from 'fflate'
import { decompressBlock } from 'lz4js'
import { InputError } from '../../base/errors'
import { MOST_NODES } from '../../base/limits'
import { NumberList } from '../../base/number-list'
import { quote } from '../../base/wording'
import { decodeNumbers, isNumberType, type NumberType, sizeOf } from '../binary'
import { Scanner } from '../scanner'

export interface XmlElement {
  '#text'?: string
  attributes?: Record<string, string | undefined>
}

/** The longest array that is read has three coordinates for each node. */
const MOST_VALUES = 3 * MOST_NODES
/** Deflate cannot do better, nor can LZ4. */
const BEST_COMPRESSION = 1032

/** Each returns how many bytes the block unpacks to. */
const UNPACKERS = new Map<string, (block: Uint8Array, out: Uint8Array) => number>([
  ['vtkZLibDataCompressor', (block, out) => unzlibSync(block, { out }).length],
  ['vtkLZ4DataCompressor', (block, out) => decompressBlock(block, out, 0, block.length, 0)],
])

export function refuse(cause: string, cure = 'export the mesh again'): never {
  throw new InputError(`${cause}; ${cure}.`)
}

export class ArrayDecoder {
  private readonly little: boolean
  private readonly lengthType: NumberType
  private readonly compressor?: string

  constructor(
    { attributes }: XmlElement,
    private readonly appendix: { bytes: Uint8Array; isRaw: boolean },
  ) {
    this.little = attributes?.byte_order !== 'BigEndian'
    this.lengthType = attributes?.header_type === 'UInt64' ? 'UInt64' : 'UInt32'
    this.compressor = attributes?.compressor || undefined
  }

  /** Only a solution's values may be undefined. */
  read(array: XmlElement | undefined, what: string, mayBeUndefined = false): Float64Array {
    const { type = '', format = 'ascii', offset } = array?.attributes ?? refuse(`a piece has no ${what}`)
    if (!isNumberType(type)) return refuse(`the ${what} are of type ${quote(type)}, which is not a type of number`)
    const text = new TextEncoder().encode(array?.['#text'] ?? '')
    if (format.toLowerCase() === 'ascii') {
      const [scanner, numbers] = [new Scanner(text, { flowing: true, label: `in the ${what}` }), new NumberList()]
      while (scanner.seek()) numbers.push(mayBeUndefined ? scanner.value() : scanner.real('a number'))
      return numbers.values()
    }
    const source = format === 'appended' ? this.appendix.bytes.subarray(Number(offset)) : text
    return decodeNumbers(
      this.unpack(
        format === 'appended' && this.appendix.isRaw ? rawStream(source) : base64Stream(source),
        sizeOf(type),
      ),
      type,
      this.little,
    )
  }

  private unpack(take: (count: number) => Uint8Array, size: number): Uint8Array {
    const lengths = (count: number): Float64Array =>
      decodeNumbers(take(count * sizeOf(this.lengthType)), this.lengthType, this.little)
    if (this.compressor === undefined) return take(lengths(1)[0])
    const unpackBlock =
      UNPACKERS.get(this.compressor) ??
      refuse(`the data are packed with ${quote(this.compressor)}`, 'save them with zlib, LZ4 or no compression')
    const [count, blockLength, lastLength] = lengths(3)
    const blocks = Array.from(lengths(count), take)
    const total = count === 0 ? 0 : (count - 1) * blockLength + (lastLength || blockLength)
    if (total / size > MOST_VALUES)
      refuse('an array unpacks to more than any mesh that can be read', 'make the mesh coarser')
    if (total > BEST_COMPRESSION * blocks.reduce((sum, { length }) => sum + length, 0))
      refuse('an array announces more data than it can hold')
    const unpacked = new Uint8Array(total)
    blocks.forEach((block, i) => {
      const out = unpacked.subarray(i * blockLength, (i + 1) * blockLength)
      try {
        if (unpackBlock(block, out) !== out.length) throw new Error('short')
      } catch {
        refuse('a compressed array is damaged')
      }
    })
    return unpacked
  }
}

const CUT_SHORT = [
  'the file ends before one of its arrays does',
  'it was cut short, so copy or export it again',
] as const

function rawStream(bytes: Uint8Array): (count: number) => Uint8Array {
  let position = 0
  return (count) =>
    position + count <= bytes.length ? bytes.subarray(position, (position += count)) : refuse(...CUT_SHORT)
}

const SEXTETS = new Int8Array(256).fill(-1)
;[...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].forEach(
  (letter, value) => (SEXTETS[letter.charCodeAt(0)] = value),
)

/** Some writers encode an array's lengths and its data as one text, and others as two, with padding in between. */
function base64Stream(text: Uint8Array): (count: number) => Uint8Array {
  let [position, bits, bitCount] = [0, 0, 0]
  return (count) => {
    if (count > text.length - position + 2) refuse(...CUT_SHORT)
    const bytes = new Uint8Array(count)
    for (let i = 0; i < count;) {
      const letter = text[position++]
      if (letter === 0x3d) bitCount = 0
      else if (SEXTETS[letter] >= 0) {
        bits = (bits << 6) | SEXTETS[letter]
        if ((bitCount += 6) >= 8) bytes[i++] = bits >> (bitCount -= 8)
      } else if (!(letter <= 0x20)) refuse(...CUT_SHORT)
    }
    return bytes
  }
}
