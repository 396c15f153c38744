// Boundary faces go one at a time, with a quadrature point in each lane. K1T0 has the same point in both.
import { MASS_FLOW, WALL } from '../../boundary-kinds'
import * as layout from '../layout'
import { makeGhost } from './ghost'
import {
  DENSITY,
  ENERGY,
  eulerFlux,
  hllc,
  MASS,
  MOMENTUM_X,
  MOMENTUM_Y,
  normalVelocity,
  PRESSURE,
  soundSpeed,
  speedOf,
  VELOCITY_X,
  VELOCITY_Y,
} from './hllc'
import { both, first, firsts, greatest, Lanes, loadApart, magnitude, second, seconds } from './lanes'
import { gamma, header, pairNodes, Task, word } from './memory'
import { gather } from './nodes'
import { COEFFICIENTS, edgeNode, nextCorner, NODES, SECOND_ORDER, SIDE_POINTS } from './scheme'
import { thermodynamicTrace, velocityTrace } from './sides'
import { nodalSum, thermodynamicMean } from './triangle'

export function boundaryFaceAt(task: Task, i: i32): usize {
  return header(layout.BOUNDARY_FACES) + 4 * layout.BOUNDARY_WORDS * (task.word(layout.FIRST_BOUNDARY_FACE) + i)
}

function normalOf(face: usize, component: i32): v128 {
  return v128.load64_splat(face + 8 * component)
}

/** The states on both sides of a face. The vectors after the ghost's are used up. */
export function findGhost(task: Task, face: usize, inner: Lanes, ghost: Lanes): void {
  const mean = ghost.from(4)
  takeTraceAndMean(task, face, inner, mean, mean.from(4))
  meet(task, face, inner, mean, ghost)
}

/** The larger |u| + c of the two ghosts that the cell's mean state meets. */
export function enteringWaveSpeed(task: Task, face: usize): f64 {
  const ghost = task.locals
  const mean = ghost.from(4)
  takeTraceAndMean(task, face, ghost, mean, mean.from(4))
  meet(task, face, mean, mean, ghost)
  const speed = speedOf(ghost) + soundSpeed(gamma(), ghost)
  return max(first(speed), second(speed))
}

/** Makes the ghost from the face's boundary values, which it puts after the mean state. */
function meet(task: Task, face: usize, trace: Lanes, mean: Lanes, ghost: Lanes): void {
  const index = task.stage * <i32>header(layout.BOUNDARY_COUNT) + word(face, layout.BOUNDARY_INDEX)
  const values = header(layout.BOUNDARY_VALUES) + 32 * SIDE_POINTS * index
  const given = mean.from(4)
  for (let k = 0; k < 4; k++) given[k] = loadApart(values + 8 * k, values + 32 * (SIDE_POINTS - 1) + 8 * k)
  const kind = word(face, layout.BOUNDARY_KIND)
  makeGhost(kind, given, trace, mean, normalOf(face, layout.NORMAL_X), normalOf(face, layout.NORMAL_Y), ghost)
}

export function solveBoundaryFaces(task: Task): void {
  for (let i = 0, count = task.word(layout.BOUNDARY_FACE_COUNT); i < count; i++) {
    const face = boundaryFaceAt(task, i)
    const inner = task.locals
    const ghost = inner.from(4)
    const flux = ghost.from(4)
    const normalX = normalOf(face, layout.NORMAL_X)
    const normalY = normalOf(face, layout.NORMAL_Y)
    findGhost(task, face, inner, ghost)
    const kind = word(face, layout.BOUNDARY_KIND)
    if (kind == MASS_FLOW) eulerFlux(gamma(), ghost, normalX, normalY, flux)
    else hllc(gamma(), inner, ghost, normalX, normalY, flux)
    if (kind == WALL) seal(inner, flux)
    const weight = both(load<f64>(face + 8 * layout.LENGTH) / SIDE_POINTS)
    for (let k = 0; k < 4; k++) flux[k] = flux[k] * weight
    handToCell(task, face, inner, ghost, flux, normalVelocity(inner, normalX, normalY) * weight)
    recordFlux(task, face, flux)
  }
}

/** One cell's value from each of two vectors of its pair. */
function pick(lane: i32, a: v128, b: v128): v128 {
  return lane == 0 ? firsts(a, b) : seconds(a, b)
}

function takeTraceAndMean(task: Task, face: usize, trace: Lanes, mean: Lanes, spare: Lanes): void {
  const pair = word(face, layout.BOUNDARY_CELL) >> 1
  const lane = word(face, layout.BOUNDARY_CELL) & 1
  const from = word(face, layout.BOUNDARY_SIDE)
  const to = nextCorner(from)
  gather(task.velocities(task.source), pairNodes(task.cellNodes, pair), spare, spare.from(NODES))
  for (let axis = 0; axis < 2; axis++) {
    const velocity = spare.from(axis * NODES)
    const middle = velocity[SECOND_ORDER ? edgeNode(from) : from]
    const average = nodalSum(velocity) * both(1.0 / NODES)
    trace[VELOCITY_X + axis] = pick(
      lane,
      velocityTrace(velocity[from], velocity[to], middle),
      velocityTrace(velocity[to], velocity[from], middle),
    )
    mean[VELOCITY_X + axis] = pick(lane, average, average)
  }
  for (let k = 0; k < 2; k++) {
    const field = (k == 0 ? task.densities(task.source) : task.energies(task.source)).from(pair * COEFFICIENTS)
    const start = field[SECOND_ORDER ? from : 0]
    const end = field[SECOND_ORDER ? to : 0]
    const entry = k == 0 ? DENSITY : PRESSURE
    const scale = both(k == 0 ? 1.0 : gamma() - 1)
    trace[entry] = scale * pick(lane, thermodynamicTrace(start, end), thermodynamicTrace(end, start))
    mean[entry] = scale * pick(lane, thermodynamicMean(field), thermodynamicMean(field))
  }
}

/** Gas that follows a wall's curve leaves through one half of an edge and returns through the other. Nothing may be left over. */
function seal(trace: Lanes, flux: Lanes): void {
  const mass = both(0.5 * (first(flux[MASS]) + second(flux[MASS])))
  flux[MASS] = flux[MASS] - mass
  flux[MOMENTUM_X] = flux[MOMENTUM_X] - mass * trace[VELOCITY_X]
  flux[MOMENTUM_Y] = flux[MOMENTUM_Y] - mass * trace[VELOCITY_Y]
  flux[ENERGY] = flux[ENERGY] - both(0.5 * (first(flux[ENERGY]) + second(flux[ENERGY])))
}

function overPoints(values: v128): f64 {
  return SECOND_ORDER ? first(values) + second(values) : first(values)
}

function handToCell(task: Task, face: usize, inner: Lanes, ghost: Lanes, flux: Lanes, volumeFlux: v128): void {
  const cell = word(face, layout.BOUNDARY_CELL)
  const side =
    task.sides.from((3 * (cell >> 1) + word(face, layout.BOUNDARY_SIDE)) * layout.SIDE_VECTORS).address + 8 * (cell & 1)
  const u = inner[VELOCITY_X]
  const v = inner[VELOCITY_Y]
  const work = u * flux[MOMENTUM_X] + v * flux[MOMENTUM_Y]
  const heat = flux[ENERGY] - work + both(0.5) * (u * u + v * v) * flux[MASS]
  const jump = magnitude(inner[PRESSURE] - ghost[PRESSURE]) / (inner[PRESSURE] + ghost[PRESSURE])
  store<f64>(side + 16 * layout.SIDE_MOMENTUM_X, overPoints(flux[MOMENTUM_X]))
  store<f64>(side + 16 * layout.SIDE_MOMENTUM_Y, overPoints(flux[MOMENTUM_Y]))
  store<f64>(side + 16 * layout.SIDE_ENERGY, overPoints(flux[ENERGY]))
  store<f64>(side + 16 * layout.SIDE_PRESSURE_JUMP, first(greatest(jump, seconds(jump, jump))))
  storePoints(side, layout.POINT_MASS, flux[MASS])
  storePoints(side, layout.POINT_TRACTION_X, flux[MOMENTUM_X] - u * flux[MASS])
  storePoints(side, layout.POINT_TRACTION_Y, flux[MOMENTUM_Y] - v * flux[MASS])
  storePoints(side, layout.POINT_ENERGY_EXCESS, heat - (inner[PRESSURE] / both(gamma() - 1)) * volumeFlux)
}

function storePoints(side: usize, vector: i32, values: v128): void {
  store<f64>(side + 16 * vector, first(values))
  if (SECOND_ORDER) store<f64>(side + 16 * (vector + layout.POINT_VECTORS), second(values))
}

function recordFlux(task: Task, face: usize, flux: Lanes): void {
  const record = header(layout.BOUNDARY_FLUXES) + 32 * word(face, layout.BOUNDARY_INDEX)
  for (let k = 0; k < 4; k++) {
    const total = overPoints(flux[k])
    store<f64>(record + 8 * k, task.stage == 0 ? total : (load<f64>(record + 8 * k) + total) / 2)
  }
}
