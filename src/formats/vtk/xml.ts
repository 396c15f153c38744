// VTK's XML files: an unstructured grid (.vtu), polygonal data (.vtp), a structured grid (.vts), or a list of such pieces.
import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { decodeNarrowText, toNarrowText } from '../../base/encoding'
import { blaming } from '../../base/errors'
import { quote } from '../../base/wording'
import { checkAnnounced, checkBlockCount } from '../../mesh/draft'
import { isNumberType } from '../binary'
import type { MeshFolder } from '../folder'
import { Scanner } from '../scanner'
import { type Cells, type DataArray, type Dataset, type Grid, polygonalCells, structuredCells, timeIn } from './grid'
import { ArrayDecoder, refuse, type XmlElement } from './xml-arrays'

export function looksLikeXmlVtk(head: string): boolean {
  return /^\s*</.test(head) && head.includes('<VTKFile')
}

function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return (parent as Record<string, XmlElement[] | undefined> | undefined)?.[name] ?? []
}

function arraysIn(parent: XmlElement | undefined, section: string): XmlElement[] {
  const [element] = children(parent, section)
  return [...children(element, 'DataArray'), ...children(element, 'Array')]
}

/** Without a folder, the file is itself a piece. */
export function readXmlVtk(bytes: Uint8Array, folder?: MeshFolder): Dataset {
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
  const [, parallel, own] = /^(P?)(UnstructuredGrid|PolyData|StructuredGrid)$/.exec(kind) ?? []
  if (!own || (parallel && !folder))
    refuse(`this VTK file holds ${quote(kind)}`, 'save it as one unstructured grid, a .vtu')
  const [dataset] = children(file, kind)
  const pieces = children(dataset, 'Piece')
  checkBlockCount(pieces.length, 'blocks')
  if (parallel) {
    const parts = pieces.map(({ attributes: { Source = '' } = {} }) => {
      const piece =
        folder?.read(Source) ?? refuse(`the piece ${quote(Source)} is not there`, 'copy it into the mesh’s folder')
      return blaming(`in ${quote(Source)}`, () => readXmlVtk(toNarrowText(piece)))
    })
    return { grids: parts.flatMap(({ grids }) => grids), time: parts[0]?.time }
  }
  const arrays = new ArrayDecoder(file, appendix)
  return {
    grids: pieces.flatMap((piece) => readPiece(piece, own, arrays) ?? []),
    time: timeIn(dataIn(dataset, 'FieldData', arrays)),
  }
}

function dataIn(parent: XmlElement | undefined, section: string, arrays: ArrayDecoder): DataArray[] {
  return arraysIn(parent, section).map((array) => {
    const { Name: name = '', type = '', NumberOfComponents } = array.attributes ?? {}
    const read = (): Float64Array => arrays.read(array, `values of ${quote(name)}`, true)
    return { name, components: Number(NumberOfComponents || 1), read: isNumberType(type) ? read : undefined }
  })
}

/** Nothing, if it is empty. */
function readPiece(piece: XmlElement, kind: string, arrays: ArrayDecoder): Grid | undefined {
  const countOf = (what: string): number => Number(piece.attributes?.[`NumberOf${what}`] ?? 0)
  const extent = (piece.attributes?.Extent ?? '').trim().split(/\s+/).map(Number)
  const sizes = [0, 2, 4].map((k) => extent[k + 1] - extent[k] + 1)
  const pointCount = kind === 'StructuredGrid' ? sizes[0] * sizes[1] * sizes[2] : countOf('Points')
  if (pointCount === 0 || (kind === 'UnstructuredGrid' && countOf('Cells') === 0)) return undefined
  checkAnnounced(pointCount, 'points')
  checkAnnounced(countOf('Cells') + countOf('Polys'), 'cells')
  const misfit = (): never => refuse('a piece has fewer or more points or cells than it announces')

  const [listed] = arraysIn(piece, 'Points')
  const [given, components] = [arrays.read(listed, 'points'), Number(listed.attributes?.NumberOfComponents ?? 3)]
  if (given.length !== components * pointCount || components < 2) misfit()
  const points =
    components === 3
      ? given
      : new Float64Array(3 * pointCount).map((_, i) =>
          i % 3 === 2 ? 0 : given[components * Math.floor(i / 3) + (i % 3)],
        )

  const named = (section: string, name: string): Float64Array =>
    arrays.read(
      arraysIn(piece, section).find(({ attributes }) => attributes?.Name?.toLowerCase() === name),
      name,
    )
  function cellsIn(section: string): Omit<Cells, 'types'> {
    if (countOf(section) === 0) return { connectivity: [], ends: [] }
    const ends = named(section, 'offsets')
    return ends.length === countOf(section) ? { connectivity: named(section, 'connectivity'), ends } : misfit()
  }
  const cells =
    kind === 'UnstructuredGrid'
      ? { ...cellsIn('Cells'), types: named('Cells', 'types') }
      : kind === 'PolyData'
        ? polygonalCells(['Verts', 'Lines', 'Polys', 'Strips'].map(cellsIn))
        : structuredCells(sizes, pointCount)
  return {
    points,
    ...cells,
    pointData: dataIn(piece, 'PointData', arrays),
    cellData: dataIn(piece, 'CellData', arrays),
  }
}

/** The parser takes text letter by letter, so it is given a mark in place of each long run. */
function parse(markup: string): XmlElement {
  const runs: string[] = []
  const marked = markup.replace(/>([^<]+)/g, (whole, run: string) =>
    run.length > 1000 ? `> \uE000${runs.push(run) - 1}; ` : whole,
  )
  const restored = (_tag: string, text: string): string =>
    text.replace(/\uE000(\d+);/g, (_, i: string) => runs[Number(i)] ?? '')
  try {
    const options = {
      ignoreAttributes: false,
      attributeNamePrefix: '',
      attributesGroupName: 'attributes',
      parseTagValue: false,
      processEntities: false,
      tagValueProcessor: restored,
    }
    return new XMLParser({
      ...options,
      alwaysCreateTextNode: true,
      isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
    }).parse(marked) as XmlElement
  } catch {
    const verdict = XMLValidator.validate(markup)
    return refuse(`${verdict === true ? '' : `line ${verdict.err.line}: `}the XML is malformed`)
  }
}
