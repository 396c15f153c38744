// VTK's XML unstructured grid, .vtu. An array is text, inline base64, or part of an appendix that is base64 or raw.
// A binary array starts with its length, or, if it is compressed, with the lengths of its blocks.
import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { unzlibSync } from 'fflate'
import { decodeNarrowText } from '../../base/encoding'
import { InputError } from '../../base/errors'
import { MOST_NODES } from '../../base/limits'
import { quote } from '../../base/wording'
import { checkAnnounced, MeshDraft } from '../../mesh/draft'
import { decodeNumbers, isNumberType, type NumberType, sizeOf } from '../binary'
import { Scanner } from '../scanner'
import { addGrid } from './cells'

interface XmlElement {
  '#text'?: string
  attributes?: Record<string, string | undefined>
}

/** The longest array that is read has three coordinates for each node. */
const MOST_VALUES = 3 * MOST_NODES
/** Deflate cannot do better. */
const BEST_COMPRESSION = 1032

export function looksLikeVtu(head: string): boolean {
  return /^\s*</.test(head) && head.includes('<VTKFile')
}

function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return (parent as Record<string, XmlElement[] | undefined> | undefined)?.[name] ?? []
}

function refuse(cause: string, cure = 'export the mesh again'): never {
  throw new InputError(`${cause}; ${cure}.`)
}

export function readVtu(bytes: Uint8Array): MeshDraft {
  // Raw bytes are no XML, so the appendix is cut off first.
  const scanner = new Scanner(bytes)
  const hasAppendix = scanner.findNext('<AppendedData')
  const markup = decodeNarrowText(hasAppendix ? bytes.subarray(0, scanner.position) : bytes)
  if (!hasAppendix && !/<\/VTKFile\s*>/.test(markup.slice(markup.lastIndexOf('</VTKFile'))))
    scanner.failCutShort('</VTKFile>')
  const tagStart = scanner.position
  if (hasAppendix) scanner.skipPast('_')
  const appendix = {
    bytes: bytes.subarray(scanner.position),
    isRaw: /["']raw["']/.test(decodeNarrowText(bytes.subarray(tagStart, Math.min(scanner.position, tagStart + 200)))),
  }

  const [file] = children(parse(hasAppendix ? `${markup}</VTKFile>` : markup), 'VTKFile')
  const kind = file?.attributes?.type ?? ''
  if (kind !== 'UnstructuredGrid')
    refuse(`this VTK file holds ${quote(kind)}`, 'save it as one unstructured grid, a .vtu')
  const arrays = new ArrayDecoder(file, appendix)
  const draft = new MeshDraft('vtu')
  for (const piece of children(children(file, 'UnstructuredGrid')[0], 'Piece')) {
    const within = (section: string): XmlElement[] => children(children(piece, section)[0], 'DataArray')
    const cellArray = (name: string): Float64Array =>
      arrays.read(
        within('Cells').find(({ attributes }) => attributes?.Name?.toLowerCase() === name),
        name,
      )
    const [pointCount, cellCount] = [piece.attributes?.NumberOfPoints, piece.attributes?.NumberOfCells].map(Number)
    if (cellCount === 0) continue
    checkAnnounced(pointCount, 'points')
    checkAnnounced(cellCount, 'cells')
    const given = arrays.read(within('Points')[0], 'points')
    const components = Number(within('Points')[0].attributes?.NumberOfComponents ?? 3)
    const types = cellArray('types')
    if (given.length !== components * pointCount || types.length !== cellCount || components < 2)
      refuse('a piece has fewer or more points or cells than it announces')
    addGrid(draft, {
      points:
        components === 3
          ? given
          : new Float64Array(3 * pointCount).map((_, i) =>
              i % 3 === 2 ? 0 : given[components * Math.floor(i / 3) + (i % 3)],
            ),
      connectivity: cellArray('connectivity'),
      ends: cellArray('offsets'),
      types,
      labels: within('CellData')
        .filter(
          ({ attributes }) => /Int/.test(attributes?.type ?? '') && Number(attributes?.NumberOfComponents ?? 1) === 1,
        )
        .map((array) => ({ name: array.attributes?.Name ?? '', read: () => arrays.read(array, 'labels') })),
    })
  }
  return draft
}

function parse(markup: string): XmlElement {
  try {
    const options = {
      ignoreAttributes: false,
      attributeNamePrefix: '',
      attributesGroupName: 'attributes',
      parseTagValue: false,
      processEntities: false,
    }
    return new XMLParser({
      ...options,
      alwaysCreateTextNode: true,
      isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
    }).parse(markup) as XmlElement
  } catch {
    const verdict = XMLValidator.validate(markup)
    return refuse(`${verdict === true ? '' : `line ${verdict.err.line}: `}the XML is malformed`)
  }
}

class ArrayDecoder {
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

  read(array: XmlElement | undefined, what: string): Float64Array {
    const { type = '', format = 'ascii', offset } = array?.attributes ?? refuse(`a piece has no ${what}`)
    if (!isNumberType(type)) return refuse(`the ${what} are of type ${quote(type)}, which is not a type of number`)
    const text = new TextEncoder().encode(array?.['#text'] ?? '')
    if (format.toLowerCase() === 'ascii') {
      const [scanner, numbers] = [new Scanner(text, { flowing: true, label: `in the ${what}` }), [] as number[]]
      while (scanner.seek()) numbers.push(scanner.real('a number'))
      return Float64Array.from(numbers)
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
    if (this.compressor !== 'vtkZLibDataCompressor')
      refuse(`the data are packed with ${quote(this.compressor)}`, 'save them with zlib or with no compression')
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
        if (unzlibSync(block, { out }).length !== out.length) throw new Error('short')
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
