// Flows on which an adapted mesh is compared with the same mesh refined everywhere. The tests and `npm run reproduce` share them.
import { fileURLToPath } from 'node:url'
import { asFlow } from '../src/analysis/errors'
import type { Solution } from '../src/analysis/solution'
import { formatCount } from '../src/base/wording'
import type { Case } from '../src/case/schema'
import { primitive } from '../src/solver/gas'
import type { Flow } from '../src/solver/problem'
import { CaseFile } from '../src/storage/case-file'
import { commonError, type Density } from './common-error'
import type { Table } from './flow-tables'
import type { Trial } from './flows'
import { gridMesh } from './grids'
import { peakPressure, tabulated } from './measures'
import { runTrial, type Tried } from './trials'

const square = (size: string): Case['mesh'] => ({
  file: fileURLToPath(new URL(`meshes/square-${size}.msh`, import.meta.url)),
})

function exampleOn(name: string, mesh: Case['mesh']): Trial {
  const { adapt: _, ...spec } = CaseFile.example(name).parse()
  return { spec: { ...spec, mesh } }
}

export const adapted = ({ spec, mesh }: Trial, levels: number): Trial => ({
  spec: { ...spec, adapt: { levels } },
  mesh,
})
export const everywhere = ({ spec, mesh }: Trial, refine: number): Trial => ({
  spec: { ...spec, mesh: { file: spec.mesh ? undefined : 'given', ...spec.mesh, refine } },
  mesh,
})

function densityOf(flow: Flow, time = 0): Density {
  const here = primitive()
  return (x, y) => (flow(x, y, time, here), here.density)
}

const errorAgainst = ({ space, state }: Solution, truth: Density, side?: number): number =>
  commonError(space.mesh, state.density, truth, side)

/** The L¹ distance between two runs' densities. */
export function distance(one: Tried, other: Tried, side: number): number {
  return errorAgainst(one.solution, densityOf(asFlow(other.solution, one.solution.space.mesh)), side)
}

export interface AdaptedFlow {
  trial: Trial
  measure(tried: Tried): number
}

export function radialSod(size: string): AdaptedFlow {
  const truth = tabulated('radial-sod')
  return {
    trial: exampleOn('radial-sod', square(size)),
    measure: ({ solution }) => errorAgainst(solution, densityOf(truth)),
  }
}

/** Its density is smooth, so larger triangles measure it as well. */
export function vortex(size: string): AdaptedFlow {
  return {
    trial: exampleOn('vortex', square(size)),
    measure: ({ solution, prepared: { exact, spec } }) =>
      exact ? errorAgainst(solution, densityOf(exact.flow, spec.time.end), 0.002) : NaN,
  }
}

/** Mach 2 on a ramp of 10°. The shock stands at 39.314°, and leaves through the outlet. */
export function steadyWedge(): AdaptedFlow {
  const stream = { density: 1.4, velocity: [2, 0], pressure: 1 }
  const [ramp, shock] = [10, 39.3139].map((degrees) => Math.tan((degrees * Math.PI) / 180))
  const polygon: [number, number][] = [
    [0, 0],
    [0.4, 0],
    [1.5, 1.1 * ramp],
    [1.5, 1],
    [0, 1],
  ]
  const truth: Density = (x, y) => (y < shock * (x - 0.4) ? 1.4 * 1.45843 : 1.4)
  return {
    trial: {
      spec: {
        mesh: { geometry: { domain: { polygon, names: ['wall', 'wall', 'outlet', 'wall', 'inlet'] }, size: 0.08 } },
        initial: [stream],
        boundaries: { inlet: { type: 'inflow', ...stream }, outlet: { type: 'outflow' }, wall: { type: 'wall' } },
        time: { steady: true },
      },
    },
    measure: ({ solution }) => errorAgainst(solution, truth, 0.001),
  }
}

/** Mach 6 on half a cylinder of 12 edges. Its pitot pressure is 46.8 times the stream's. */
export function steadyCylinder(): AdaptedFlow {
  const stream = { density: 1.4, velocity: [6, 0], pressure: 1 }
  const place = (s: number, t: number): number[] => [
    -(1 + t) * Math.sin(Math.PI * s),
    -(1 + 2.2 * t) * Math.cos(Math.PI * s),
  ]
  return {
    trial: {
      mesh: gridMesh(12, 6, place),
      spec: {
        initial: [stream],
        boundaries: { top: { type: 'inflow', ...stream }, bottom: { type: 'wall' }, '*': { type: 'outflow' } },
        time: { steady: true },
      },
    },
    measure: peakPressure,
  }
}

export const sedovBlast = (): Trial => exampleOn('sedov', square('0.08'))

const THREADS = 2

function adaptedMeshes(): Table {
  const rows: [string, AdaptedFlow, number][] = [
    ['`radial-sod`', radialSod('0.08'), 3],
    ['`radial-sod`', radialSod('0.04'), 2],
    ['`radial-sod`', radialSod('0.04'), 3],
    ['`vortex`', vortex('0.04'), 2],
    ['Steady wedge', steadyWedge(), 3],
    ['Steady cylinder', steadyCylinder(), 3],
  ]
  return [
    ['Flow', 'Triangles', 'Levels', 'Adapted', 'Everywhere', 'Cell-steps, adapted', 'Cell-steps, everywhere'],
    rows.map(([label, { trial, measure }, levels]) => {
      const runs = [adapted, everywhere].map((refined) => runTrial(refined(trial, levels), THREADS))
      return [
        label,
        formatCount(runs[0].prepared.problem.cellCount),
        String(levels),
        ...runs.map(measure).map((value) => (value > 1 ? value.toFixed(1) : value.toExponential(2))),
        ...runs.map(({ work }) => `${(work.cellSteps / 1e6).toPrecision(2)} million`),
      ]
    }),
  ]
}

export const ADAPTED_TABLES = { adapted: adaptedMeshes }
