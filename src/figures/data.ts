import type { Timeline, Frame, Trace } from '../analysis/frame'
import type { Mirror } from '../analysis/mirror'
import type { Boundary } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import type { BoundaryMark } from './boundary-marks'

/** All that figures are drawn from. */
export interface FigureData {
  title: string
  frame: Frame
  timeline: Timeline
  /** The view's field at these points, through all the frames. */
  trace(points: Point[]): Trace
  /** The boundary whose pressure is charted. */
  wall?: Boundary
  /** What the view may be mirrored about. */
  mirror?: Mirror
  marks?: BoundaryMark[]
}
