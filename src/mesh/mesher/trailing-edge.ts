// Published sections have four or five decimals. Where the trailing edge is a cusp, that can make the surfaces touch or
// cross, either at the given points or on the curve through them.
import { airfoilOutline, areaOf, type Outline, type Placement, type Point } from './shapes'

/** As parts of the chord: how far forward a fault is mended, and how deep it may be. */
const [TAIL, HAIR] = [0.5, 0.004]
/** The least thickness of a mended tail, at a distance from its tip. */
const leastThickness = (distance: number): number => Math.min(0.02 * distance, 0.001)

/** `shift` is how far a surface had to be moved, as a part of the chord. It is 0 for a sound section. */
export function mendedOutline(
  section: Point[],
  placement: Placement,
  name: string,
  size: number,
): { outline: Outline; shift: number } {
  const { at, chord, angle } = placement
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)]
  const local = ([x, y]: Point): Point => [
    (cos * (x - at[0]) - sin * (y - at[1])) / chord,
    (sin * (x - at[0]) + cos * (y - at[1])) / chord,
  ]
  // 1 if the upper surface comes first.
  const turning = Math.sign(areaOf(section))

  const { uncrossed, shift: endShift } = withUncrossedEnds(section, turning)
  const outline = airfoilOutline(uncrossed, placement, name, size)
  const ring = outline.flatMap(({ points }) => points)
  const isSharp = outline[outline.length - 1].points.length > 1
  const tails = [ring, [...(isSharp ? [ring[0]] : []), ...[...ring].reverse()]].map((points) => tailOf(points, local))
  const [first, second] = tails.map((tail) => tail.map(local))
  const tip = Math.min(first[0][0], second[0][0])
  const reach = Math.max(first[first.length - 1][0], second[second.length - 1][0])
  const thicknessAt = (x: number): number => turning * (heightAt(first, x) - heightAt(second, x))

  const stations = [...first, ...second].map(([x]) => x).filter((x) => x > reach && x < tip)
  const deepest = stations.reduce((least, x) => Math.min(least, thicknessAt(x)), Infinity)
  const lackAt = (x: number): number =>
    x > reach && x < tip ? Math.max(0, leastThickness(tip - x) - thicknessAt(x)) : 0
  const isFaulty = deepest < 1e-12 && deepest > -HAIR && thicknessAt(reach) >= leastThickness(tip - reach)
  if (!isFaulty) return { outline, shift: endShift }
  let shift = endShift
  tails.forEach((tail, k) => {
    for (const point of tail) {
      const lift = ((k === 0 ? turning : -turning) * lackAt(local(point)[0])) / 2
      shift = Math.max(shift, Math.abs(lift))
      point[0] += sin * lift * chord
      point[1] += cos * lift * chord
    }
  })
  return { outline, shift }
}

/** If the upper surface ends just below the lower one, both end between the two. */
function withUncrossedEnds(section: Point[], turning: number): { uncrossed: Point[]; shift: number } {
  const [start, end] = [section[0], section[section.length - 1]]
  const length = section.reduce((most, [x]) => Math.max(most, Math.abs(x - start[0])), 0)
  const depth = (turning * (end[1] - start[1])) / length
  // Ends that are further apart along the chord are those of a slanted base. Ends that are very close are joined anyway.
  if (depth < 1e-4 || depth > HAIR || Math.abs(end[0] - start[0]) > depth * length)
    return { uncrossed: section, shift: 0 }
  const middle: Point = [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2]
  return { uncrossed: [middle, ...section.slice(1, -1), middle], shift: depth / 2 }
}

/** The first points of a surface, for as long as they run forward within the tail. */
function tailOf(points: Point[], local: (point: Point) => Point): Point[] {
  const end = points.findIndex(
    (point, i) => i > 0 && (local(point)[0] >= local(points[i - 1])[0] || local(point)[0] < 1 - TAIL),
  )
  return points.slice(0, Math.max(1, end))
}

/** Of a surface whose x falls from point to point. */
function heightAt(surface: Point[], x: number): number {
  const next = surface.findIndex(([other]) => other <= x)
  if (next <= 0) return surface[next === 0 ? 0 : surface.length - 1][1]
  const [[x0, y0], [x1, y1]] = [surface[next - 1], surface[next]]
  return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0)
}
