// Steady flows on the meshes in `../shared`, with the figures of an independent implementation of the same method.
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { Case, StateSpec } from '../src/case/schema'
import { cylinder, hypersonicBase, type Trial } from './flows'

const meshPath = (name: string): string => fileURLToPath(new URL(`../../shared/meshes/${name}`, import.meta.url))

export const hasSteadyMeshes = existsSync(meshPath('public'))

export const AIRFOIL_MESHES = {
  su2: 'public/su2_naca0012_inv.su2',
  layered: 'generated/layered-o-grid.su2',
  cGrid: 'public/su2_naca0012_rans_cgrid.su2',
}

const WALL = { type: 'wall' } as const
const OUTFLOW = { type: 'outflow' } as const
const air = (mach: number, angle = 0): StateSpec => ({ mach, angle, pressure: 101325, temperature: 288.15 })

function onMesh(name: string, start: StateSpec, boundaries: Case['boundaries'], refine = 0): Trial {
  const mesh = { file: meshPath(name), refine }
  return { spec: { gas: { gasConstant: 287 }, mesh, initial: [start], boundaries, time: { steady: true } } }
}

export function airfoil(mesh: keyof typeof AIRFOIL_MESHES, mach: number, angle: number, refine = 0): Trial {
  const farfield = { type: 'farfield', ...air(mach, angle) } as const
  return onMesh(AIRFOIL_MESHES[mesh], air(mach, angle), { airfoil: WALL, farfield }, refine)
}

function fed(name: string, stream: StateSpec, more: Case['boundaries'] = { '*': WALL }): Trial {
  return onMesh(name, stream, { inlet: { type: 'inflow', ...stream }, outlet: OUTFLOW, ...more })
}

/** From rest, between a reservoir at 100 kPa and this part of its pressure. */
function drawn(name: string, ratio: number): Trial {
  const inlet = { type: 'reservoir', totalPressure: 1e5, totalTemperature: 300 } as const
  const outlet = { ...OUTFLOW, pressure: 1e5 * ratio }
  return onMesh(name, { mach: 0, pressure: 1e5, temperature: 300 }, { inlet, outlet, wall: WALL })
}

const cascade = (mach: number): Trial =>
  fed('generated/cascade.su2', air(mach, 3), { top: { type: 'periodic', with: 'bottom' }, wall: WALL })

export interface SteadyFlow {
  name: string
  trial(): Trial
  /** What the other implementation found. Its coefficients of open walls are here counted from the stream's pressure. */
  steps: number
  lift?: number
  drag?: number
  massFlow?: number
}

// prettier-ignore
export const STEADY_FLOWS: SteadyFlow[] = [
  { name: 'SU2’s NACA 0012, Mach 0.8, 1.25°', trial: () => airfoil('su2', 0.8, 1.25), steps: 234, lift: 0.3351, drag: 0.02167 },
  { name: 'The same, Mach 0.5, 2°', trial: () => airfoil('su2', 0.5, 2), steps: 144, lift: 0.2796, drag: 0.00026 },
  { name: 'The same, Mach 0.15, 4°', trial: () => airfoil('su2', 0.15, 4), steps: 144, lift: 0.4839, drag: 0.00039 },
  { name: 'The same, Mach 0.05, 4°', trial: () => airfoil('su2', 0.05, 4), steps: 144, lift: 0.48, drag: 0.00047 },
  { name: 'The same, Mach 1.2, 7°', trial: () => airfoil('su2', 1.2, 7), steps: 234, lift: 0.522, drag: 0.1552 },
  { name: 'Layered O-grid, Mach 0.8, 1.25°', trial: () => airfoil('layered', 0.8, 1.25), steps: 864, lift: 0.36, drag: 0.0232 },
  { name: 'Layered O-grid, Mach 0.5, 2°', trial: () => airfoil('layered', 0.5, 2), steps: 252, lift: 0.2837, drag: 0.0004 },
  { name: 'SU2’s C-grid, Mach 0.8, 1.25°', trial: () => airfoil('cGrid', 0.8, 1.25), steps: 1116, lift: 0.367, drag: 0.0235 },
  { name: 'SU2’s C-grid, Mach 0.5, 2°', trial: () => airfoil('cGrid', 0.5, 2), steps: 288, lift: 0.286, drag: 0.0009 },
  { name: 'SU2’s C-grid, Mach 0.15, 4°', trial: () => airfoil('cGrid', 0.15, 4), steps: 216, lift: 0.4846, drag: 0.0028 },
  { name: 'SU2’s wedge, Mach 2', trial: () => fed('public/su2_wedge_inv.su2', air(2)), steps: 144, drag: 0.1075 - Math.tan(Math.PI / 18) / 2.8 },
  { name: 'Half cylinder, Mach 6', trial: () => fed('generated/half-cylinder.msh', air(6)), steps: 342, lift: 0, drag: 2.573 - 2 / 25.2 },
  { name: 'Cylinder, Mach 0.38', trial: () => cylinder(32), steps: 198, lift: 0, drag: 0.0704 },
  { name: 'The same, twice as fine', trial: () => cylinder(64), steps: 684, lift: 0, drag: 0.0098 },
  { name: 'Square, Mach 15', trial: hypersonicBase, steps: 234, lift: 0.007, drag: 1.786 },
  { name: '10 % bump, p/p₀ = 0.843', trial: () => drawn('generated/bump.su2', 0.843), steps: 144, massFlow: 173.9 },
  { name: 'Nozzle with a shock, p/p₀ = 0.75', trial: () => drawn('generated/nozzle.su2', 0.75), steps: 216, massFlow: 116.15 },
  { name: 'Periodic cascade, Mach 0.5, 3°', trial: () => cascade(0.5), steps: 216, lift: 0.1242, drag: 0.01 },
  { name: 'Periodic cascade, Mach 0.68, 3°', trial: () => cascade(0.68), steps: 792, lift: 0.1071, drag: 0.0091 },
]
