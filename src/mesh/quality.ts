import { cellCount, type Mesh, signedArea, squaredDistance } from './mesh'

/** In degrees. Negative for a triangle that has turned over. */
export function smallestAngle(points: ArrayLike<number>, a: number, b: number, c: number): number {
  const ab = squaredDistance(points, a, b)
  const bc = squaredDistance(points, b, c)
  const ca = squaredDistance(points, c, a)
  // It lies between the two longer edges, and is never obtuse.
  const sine = 2 * signedArea(points, a, b, c) * Math.sqrt(Math.min(ab, bc, ca) / (ab * bc * ca))
  return (Math.asin(Math.min(1, sine)) * 180) / Math.PI
}

export interface Quality {
  smallestAngle: number
  /** How many cells have their smallest angle in each `BIN_DEGREES`, from 0 up to 60°. */
  histogram: number[]
}

export const BIN_DEGREES = 5

export function measureQuality(mesh: Mesh): Quality {
  const histogram = new Array<number>(60 / BIN_DEGREES).fill(0)
  let least = 60
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const angle = smallestAngle(mesh.points, mesh.cells[3 * cell], mesh.cells[3 * cell + 1], mesh.cells[3 * cell + 2])
    histogram[Math.max(0, Math.min(histogram.length - 1, Math.floor(angle / BIN_DEGREES + 1e-9)))]++
    least = Math.min(least, angle)
  }
  return { smallestAngle: least, histogram }
}
