// A DXF file's entities, blocks and layers, each as its numbered groups.
import DxfParser from 'dxf-parser'
import { decodeText } from '../../base/encoding'
import { InputError } from '../../base/errors'
import type { Point } from '../../mesh/mesher/shapes'

interface Group {
  code: number
  value: string | number | boolean
}

export class DxfRecord {
  constructor(
    readonly type: string,
    readonly groups: Group[],
  ) {}

  text(code: number): string | undefined {
    const value = this.groups.find((group) => group.code === code)?.value
    return value === undefined ? undefined : unescaped(String(value))
  }

  numbers(code: number): number[] {
    const values = this.groups.flatMap((group) => (group.code === code ? Number(group.value) : []))
    if (values.every(Number.isFinite)) return values
    throw this.damaged()
  }

  number(code: number, usual?: number): number {
    const [value = usual] = this.numbers(code)
    if (value === undefined) throw this.damaged()
    return value
  }

  /** `code` is that of x. */
  points(code: number): Point[] {
    const [xs, ys] = [this.numbers(code), this.numbers(code + 10)]
    if (xs.length !== ys.length) throw this.damaged()
    return xs.map((x, i) => [x, ys[i]])
  }

  point(code: number): Point {
    return [this.number(code), this.number(code + 10)]
  }

  damaged(): InputError {
    return new InputError(`a ${this.type} in the drawing is damaged; export the drawing again.`)
  }
}

export interface Records {
  unitCode: unknown
  entities: DxfRecord[]
  /** Both by their names in capitals, for a drawing takes no notice of letter case. */
  blocks: Map<string, { base: Point; entities: DxfRecord[] }>
  layers: Map<string, DxfRecord>
}

export const CURVE_TYPES = ['LINE', 'ARC', 'CIRCLE', 'ELLIPSE', 'SPLINE', 'LWPOLYLINE', 'POLYLINE']
/** Shapes that are not read, and would be missed. */
export const SOLID_TYPES = ['REGION', '3DSOLID', 'BODY', '3DFACE', 'MESH', 'MLINE', 'HELIX', 'ACAD_PROXY_ENTITY']
const NOTE_TYPES = ['TEXT', 'MTEXT', 'ATTDEF', 'DIMENSION', 'POINT', 'SOLID']

const [TEXT_START, BINARY_START, DWG_START] = [
  /^\s*(999[ \t]*[\r\n]+.*[\r\n]+\s*)*0\s+SECTION\s/,
  /^AutoCAD Binary DXF/,
  /^AC10\d\d\0/,
]

export function looksLikeDrawing(head: string): boolean {
  return [TEXT_START, BINARY_START, DWG_START].some((start) => start.test(head))
}

function unescaped(text: string): string {
  return text.replace(/\\U\+([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
}

/** The library's own readers drop a spline's weights and a circle's or an ellipse's side, so these keep every group. */
function parse(text: string): ReturnType<DxfParser['parseSync']> {
  const parser = new DxfParser()
  for (const type of [...CURVE_TYPES, ...SOLID_TYPES, ...NOTE_TYPES, 'VERTEX', 'INSERT', 'LAYER']) {
    class Reader {
      readonly ForEntityName = type
      parseEntity(scanner: { next(): Group }): DxfRecord {
        const groups: Group[] = []
        for (let group = scanner.next(); group.code !== 0; group = scanner.next()) groups.push(group)
        return new DxfRecord(type, groups)
      }
    }
    parser.registerEntityHandler(Reader as unknown as Parameters<DxfParser['registerEntityHandler']>[0])
  }
  try {
    return parser.parseSync(text)
  } catch {
    throw new InputError('the drawing is damaged or was cut short; export it again.')
  }
}

const recordsIn = (entities: unknown[] = []): DxfRecord[] => entities.filter((entity) => entity instanceof DxfRecord)

/** The library would pass over a line that is out of step, and read "1,5" as 1. */
function checkedLines(text: string): string[] {
  const lines = text
    .trim()
    .split(/\r*\n|\r/)
    .map((line) => line.trim())
  for (let i = 0; i < lines.length && lines[i - 1] !== 'EOF'; i += 2) {
    if (!/^\d{1,4}$/.test(lines[i])) throw new InputError(`line ${i + 1} of the drawing is damaged; export it again.`)
    const code = Number(lines[i])
    if (code < 10 || code > 59 || lines[i + 1] === undefined) continue
    lines[i + 1] = lines[i + 1].replace(',', '.')
    if (Number.isNaN(Number(lines[i + 1]))) lines[i + 1] = 'NaN'
  }
  return lines
}

export function readRecords(bytes: Uint8Array): Records {
  const text = decodeText(bytes)
  if (BINARY_START.test(text)) throw new InputError('this is a binary DXF file; save the drawing as ASCII DXF.')
  if (DWG_START.test(text)) throw new InputError('this is a DWG file; save the drawing as ASCII DXF.')
  if (!TEXT_START.test(text)) throw new InputError('this is not a DXF file; save the drawing as ASCII DXF.')
  const lines = checkedLines(text)
  // The tables are read apart, as entities, because the library keeps no layer's line type.
  const start = lines.findIndex((line, i) => line === 'TABLES' && lines[i - 2] === 'SECTION')
  const tables = start < 0 ? [] : lines.splice(start + 1, lines.indexOf('ENDSEC', start) - start - 2)
  const dxf = parse(lines.join('\n'))
  const layers = parse(['0', 'SECTION', '2', 'ENTITIES', ...tables, '0', 'ENDSEC', '0', 'EOF'].join('\n'))?.entities
  return {
    unitCode: dxf?.header?.$INSUNITS,
    entities: recordsIn(dxf?.entities),
    blocks: new Map(
      Object.values(dxf?.blocks ?? {}).map(({ name, position, entities }) => [
        unescaped(name).toUpperCase(),
        { base: [position?.x ?? 0, position?.y ?? 0], entities: recordsIn(entities) },
      ]),
    ),
    layers: new Map(recordsIn(layers).map((layer) => [layer.text(2)?.toUpperCase() ?? '', layer])),
  }
}
