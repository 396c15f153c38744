// Between the geometry's own numbers, which are before the mesh's scale, and the pixels of a plot.
import type { CSSProperties } from 'vue'
import { unitsFor } from '../../../base/units'
import { kindOfSide, tidy } from '../../../case/shape-edits'
import { cornersOf, sideOf } from '../../../case/sides'
import type { Size } from '../../../figures/svg'
import { distance, type Point } from '../../../mesh/mesher/shapes'
import type { Magnets } from '../../snapping'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useShapes } from '../../stores/shapes'
import type { Offset } from './pointer'

type Keys = Pick<MouseEvent, 'altKey' | 'ctrlKey' | 'metaKey'>

interface ShapeView {
  pixel(): number
  placeAt(offset: Offset): Point
  shows(place: Point): boolean
  viewBox(): string
  pathOf(lines: Point[][]): string
  styleAt(place: Point): CSSProperties
  /** Beside the place, towards the plot's middle. */
  captionAt(place: Point): CSSProperties
  /** A place or a length, with its unit if the case has units. */
  describe(numbers: number[]): string
  /** Whether a key is held that turns snapping off. */
  isFree(keys: Keys): boolean
  /** All of the geometry but the places that are `moving`. */
  magnets(keys: Keys, moving: Point[], isHole: boolean): Magnets
}

export function useShapeView(size: () => Size): ShapeView {
  const [openCase, display, shapes] = [useCase(), useDisplay(), useShapes()]
  const pixel = (): number => display.camera.pixel / shapes.scale
  const isFree = ({ altKey, ctrlKey, metaKey }: Keys): boolean => altKey || ctrlKey || metaKey

  /** Gives pixels from the top left. */
  function projection(): (place: Point) => Point {
    const [{ x, y, pixel }, { scale }, { width, height }] = [display.camera, shapes, size()]
    return (place) => [width / 2 + (place[0] * scale - x) / pixel, height / 2 - (place[1] * scale - y) / pixel]
  }

  function styleAt(place: Point): CSSProperties {
    const [left, top] = projection()(place)
    return { left: `${left}px`, top: `${top}px` }
  }

  return {
    pixel,
    isFree,
    styleAt,
    placeAt: ([right, up]) => [
      display.camera.x / shapes.scale + right * pixel(),
      display.camera.y / shapes.scale + up * pixel(),
    ],
    shows(place) {
      const [left, top] = projection()(place)
      return left >= 0 && top >= 0 && left <= size().width && top <= size().height
    },
    viewBox: () => `0 0 ${size().width} ${size().height}`,
    pathOf(lines) {
      const project = projection()
      const pathOfLine = (line: Point[]): string => {
        const kept: Point[] = []
        line.map(project).forEach((point, i) => {
          if (i === 0 || i === line.length - 1 || distance(point, kept[kept.length - 1]) > 1) kept.push(point)
        })
        return kept.map(([x, y], i) => `${i === 0 ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`).join('')
      }
      return lines.map(pathOfLine).join('')
    },
    captionAt(place) {
      const [left, top] = projection()(place)
      const towardsMiddle = (isPast: boolean): string => (isPast ? 'calc(-100% - 12px)' : '12px')
      return {
        ...styleAt(place),
        translate: `${towardsMiddle(left > size().width / 2)} ${towardsMiddle(top > size().height / 2)}`,
      }
    },
    describe(numbers) {
      const text = numbers.map((value) => tidy(Number(value.toPrecision(7)), Math.hypot(...numbers))).join(', ')
      const unit = openCase.spec?.units && unitsFor('length').find(({ factor }) => factor === shapes.scale)
      return `${numbers.length > 1 ? `(${text})` : text}${unit ? ` ${unit.symbol}` : ''}`
    },
    magnets(keys, moving, isHole) {
      const { domain = {}, holes = [] } = shapes.ground ?? {}
      const corners = [domain, ...holes].flatMap((shape) => (shape.disc ? [shape.disc] : cornersOf(shape)))
      const walls = (isHole ? cornersOf(domain) : []).flatMap((from, i, all): [Point, Point][] => {
        const to = all[(i + 1) % all.length]
        return kindOfSide(sideOf(domain, i)) === 'straight' && from[0] !== to[0] && from[1] !== to[1]
          ? [[from, to]]
          : []
      })
      const own = new Set(moving.map(String))
      return {
        pixel: pixel(),
        corners: corners.filter((corner) => !own.has(String(corner))),
        walls,
        isOff: isFree(keys),
      }
    },
  }
}
