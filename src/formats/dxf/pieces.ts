// All that a drawing's model shows, with its blocks put in place, as pieces of outline.
import { InputError } from '../../base/errors'
import { formatCount, formatPlace, quote } from '../../base/wording'
import { distance, type Point } from '../../mesh/mesher/shapes'
import { type Curve, curvesOf, tableOf } from './curves'
import { CURVE_TYPES, type DxfRecord, type Records, SOLID_TYPES } from './records'

export interface Piece {
  kind: Curve['kind']
  /** From end to end. */
  points: Point[]
  middle: Point
  layer: string
  /** Its line type or its layer's name says that it only helps the reader. */
  isGuide: boolean
}

const [MOST_PIECES, MOST_NESTING] = [20_000, 16]
const GUIDE_LINE = /center|centre|dash|dot|hidden|phantom|divide|border|iso\d\dw/i
const GUIDE_LAYER =
  /(^|[^a-z])(construction|constr|cent(er|re) ?(lines?|marks?)|dims?|dimensions?|hatch(ing)?|text|annotations?|title ?block)([^a-z]|$)/i

/** What a block's entities take from the INSERT that shows them. */
interface Setting {
  place: (point: Point) => Point
  layer: string
  lineType: string
  depth: number
}

/** `hidden` are the layers that have curves and are switched off, and `unread` the types that are not understood. */
export function piecesOf({ entities, blocks, layers }: Records): {
  pieces: Piece[]
  hidden: string[]
  unread: string[]
} {
  const [pieces, hidden, unread] = [[] as Piece[], new Set<string>(), new Set<string>()]
  let work = 0
  function count(): void {
    if (++work <= MOST_PIECES) return
    throw new InputError(`the drawing has more than ${formatCount(MOST_PIECES)} pieces; export only the outline.`)
  }

  function add(list: DxfRecord[], outer: Setting): void {
    list.forEach((entity, i) => {
      const isOnPaperOrUnseen = entity.number(67, 0) === 1 || entity.number(60, 0) === 1
      if (isOnPaperOrUnseen || ![...CURVE_TYPES, ...SOLID_TYPES, 'INSERT'].includes(entity.type)) return
      const own = entity.text(8) ?? '0'
      const name = own === '0' ? outer.layer : own
      const record = layers.get(name.toUpperCase())
      const layer = record?.text(2) ?? name
      const [isFrozen, isOff] = [((record?.number(70, 0) ?? 0) & 1) === 1, (record?.number(62, 0) ?? 0) < 0]
      if (/^defpoints$/i.test(layer)) return
      if (isFrozen || (isOff && entity.type !== 'INSERT')) return void hidden.add(layer)
      const isMesh = entity.type === 'POLYLINE' && (entity.number(70, 0) & (16 | 64)) !== 0
      if (isMesh || SOLID_TYPES.includes(entity.type)) return void unread.add(isMesh ? 'MESH' : entity.type)

      const given = entity.text(6) ?? 'BYLAYER'
      const lineType = /^bylayer$/i.test(given)
        ? (record?.text(6) ?? '')
        : /^byblock$/i.test(given)
          ? outer.lineType
          : given
      const vertices: DxfRecord[] = []
      while (list[i + vertices.length + 1]?.type === 'VERTEX') vertices.push(list[i + vertices.length + 1])
      const place = isSeenFromBehind(entity) ? ([x, y]: Point) => outer.place([-x, y]) : outer.place
      if (entity.type === 'INSERT') return insert(entity, { place, layer, lineType, depth: outer.depth + 1 })
      refuseTilt(entity, vertices)
      const isGuide = GUIDE_LINE.test(lineType) || GUIDE_LAYER.test(layer)
      for (const curve of curvesOf(entity, vertices)) {
        count()
        const kind = curve.kind === 'arc' && !keepsCircles(place) ? 'free' : curve.kind
        const at = (part: number): Point => place(curve.at(part))
        const points = kind === 'line' ? [at(0), at(1)] : tableOf({ ...curve, at })
        pieces.push({ kind, points, middle: at(0.5), layer, isGuide })
      }
    })
  }

  function insert(entity: DxfRecord, setting: Setting): void {
    const name = entity.text(2) ?? ''
    const block = blocks.get(name.toUpperCase())
    if (!block || setting.depth > MOST_NESTING)
      throw new InputError(
        `the block ${quote(name)} is missing or holds itself; explode it, and export the drawing again.`,
      )
    if (block.entities.length === 0) unread.add(`INSERT ${name}`)
    else refuseTilt(entity, [])
    const [[left, bottom], angle] = [entity.point(10), (entity.number(50, 0) * Math.PI) / 180]
    const [cos, sin, xScale, yScale] = [Math.cos(angle), Math.sin(angle), entity.number(41, 1), entity.number(42, 1)]
    const [columns, rows] = [70, 71].map((code) => Math.max(1, entity.number(code, 1)))
    for (let copy = 0; copy < columns * rows; copy++) {
      count()
      const [dx, dy] = [(copy % columns) * entity.number(44, 0), Math.floor(copy / columns) * entity.number(45, 0)]
      function place([x, y]: Point): Point {
        const [u, v] = [xScale * (x - (block?.base[0] ?? 0)) + dx, yScale * (y - (block?.base[1] ?? 0)) + dy]
        return setting.place([left + cos * u - sin * v, bottom + sin * u + cos * v])
      }
      add(block.entities, { ...setting, place })
    }
  }

  add(entities, { place: (point) => point, layer: '0', lineType: '', depth: 0 })
  return { pieces, hidden: [...hidden], unread: [...unread] }
}

/** Mirroring in a CAD program turns an entity over, and x then runs the other way in those that have axes of their own. */
function isSeenFromBehind(entity: DxfRecord): boolean {
  const isSpatial = entity.type === 'POLYLINE' && (entity.number(70, 0) & 8) !== 0
  return entity.number(230, 1) < 0 && !isSpatial && !['LINE', 'ELLIPSE', 'SPLINE'].includes(entity.type)
}

function refuseTilt(entity: DxfRecord, vertices: DxfRecord[]): void {
  const parts = vertices.length > 0 ? vertices : [entity]
  const codes = entity.type === 'ELLIPSE' ? [10] : [10, 11]
  const points = parts.flatMap((part) => codes.flatMap((code) => part.points(code)))
  const heights = parts.flatMap((part) => codes.flatMap((code) => part.numbers(code + 20)))
  const reach = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0)
  const leans = entity.type !== 'LINE' && Math.hypot(entity.number(210, 0), entity.number(220, 0)) > 1e-6
  if (!leans && heights.every((z) => Math.abs(z - heights[0]) <= 1e-4 * reach + 1e-9)) return
  throw new InputError(
    `the ${entity.type} at ${formatPlace(points[0] ?? [0, 0])} is not in the x–y plane; export a flat sketch or section.`,
  )
}

function keepsCircles(place: Setting['place']): boolean {
  const [origin, right, up] = [place([0, 0]), place([1, 0]), place([0, 1])]
  const unit = distance(origin, right)
  return Math.abs(distance(origin, up) - unit) + Math.abs(distance(right, up) - Math.SQRT2 * unit) < 1e-8 * unit
}
