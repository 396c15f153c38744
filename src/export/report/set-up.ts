// What a report says of the case, its mesh and its scheme. A sweep has these too, with no run of its own.
import { wasAccelerated } from '../../analysis/history'
import type { Solution } from '../../analysis/solution'
import { formatIn, fromSI, type Units } from '../../base/units'
import { capitalized, countOf, formatCount, formatNumber, formatPlace } from '../../base/wording'
import { conditionOf, withAxes } from '../../case/conditions'
import { axesOf } from '../../case/coordinates'
import { kindOfGas, namedGases } from '../../case/gases'
import type { Case } from '../../case/schema'
import { joined } from '../../figures/captions'
import type { Mesh } from '../../mesh/mesh'
import { summarizeMesh } from '../../mesh/summary'
import type { Gas } from '../../solver/gas'
import type { Revolution } from '../../solver/revolution'
import { canFollowFlow, describeScheme, type Scheme } from '../../solver/scheme'
import { CITATION } from '../../solver/scheme-advice'
import type { RunFolder } from '../../storage/run-folder'
import type { Block } from './blocks'
import type { ValueWriter } from './values'

const COORDINATES: Record<Revolution, string> = {
  axisymmetric:
    'Axisymmetric about the x axis. Totals, forces and mass flows are those of the whole body of revolution.',
  cylindrical: 'Cylindrical, with x as the radius. Totals, forces and mass flows are for each unit of length.',
  spherical: 'Spherical, with x as the radius. Totals, forces and mass flows are those of the whole sphere.',
}

function gasRows(spec: Case, only: Gas, values: ValueWriter): string[][] {
  // A gas that is given its own constants is no longer the usual one.
  const kind = spec.gas?.name ?? ((spec.gas?.gamma ?? spec.gas?.gasConstant) ? undefined : kindOfGas(spec))
  const gases = spec.gases ? namedGases(spec) : [{ ...only, name: capitalized(kind ?? '') }]
  return gases.map(({ name, gamma, gasConstant }) => {
    const path = spec.gases ? ['gases', name] : ['gas']
    const [ratio, constant] = Object.entries({ gamma: Number(gamma.toPrecision(7)), gasConstant }).map(([key, value]) =>
      values.shown(value, [...path, key]),
    )
    return ['Gas', `${name && `${name}: `}γ = ${ratio}, gas constant ${constant}`]
  })
}

export function setUp(spec: Case, { gas, space }: Solution, values: ValueWriter, folder?: RunFolder): Block[] {
  const mesh = folder?.mesh ?? space.mesh
  const given = withAxes(spec.boundaries, mesh, axesOf(spec, mesh))
  const conditions = mesh.boundaries.map(({ name, sides }) => {
    const found = conditionOf(given, mesh, name)
    const { type, ...rest } = found?.spec ?? { type: 'wall' }
    return [name, formatCount(sides.length), joined(type, values.listed(rest, ['boundaries', found?.key ?? name]))]
  })
  const states = spec.initial.map(({ where, ...state }, i) => {
    const origin = folder?.starts[i]?.origin
    const words = origin ? `from ${origin}` : values.listed(state, ['initial', i])
    return ['Initial state', `${where === undefined ? 'Everywhere' : `Where ${where}`}: ${words}`]
  })
  const time = spec.time.steady
    ? `Steady, with local time steps${folder && wasAccelerated(folder.history) ? ' and an implicit correction' : ''}`
    : `From 0 to ${values.shown(spec.time.end, ['time', 'end'])}`
  const definitions = Object.entries(spec.definitions ?? {})
  const rows = [
    ['Coordinates', space.revolution ? COORDINATES[space.revolution] : 'Planar'],
    ...(spec.units ? [['Units', 'SI. Formulas, regions and the case file are in m, kg, s, K and Pa.']] : []),
    ...gasRows(spec, gas, values),
    ...definitions.map(([name, value]) => ['Definition', `${name} = ${values.shown(value, ['definitions', name])}`]),
    ...states,
    ['Time', time],
  ]
  return [
    ...(spec.description ? [{ paragraph: spec.description }] : []),
    { rows },
    { header: ['Boundary', mesh.dimension === 1 ? 'Ends' : 'Edges', 'Condition'], rows: conditions },
  ]
}

export function meshFacts(file: string | undefined, last: Mesh, units: Units, folder?: RunFolder): Block {
  const mesh = folder?.mesh ?? last
  const { dimension, cells, vertices, size, box, quality } = summarizeMesh({ mesh, format: '', warnings: [] })
  const measure = dimension === 1 ? 'length' : 'area'
  // Both corners have one unit, and the area has its square.
  const unit = units.across('length', [...box.min, ...box.max])
  const place = (point: ArrayLike<number>): string =>
    `${formatPlace(Array.from(point, (value) => fromSI(value, unit)))} ${unit.symbol}`.trimEnd()
  const square = { ...unit, symbol: unit.symbol && `${unit.symbol}²`, factor: unit.factor ** 2 }
  const rows = [
    ['Source', file ?? 'Made by Staggerflow, from the case file'],
    ['Size', `${countOf(cells, dimension === 1 ? 'cell' : 'triangle')} on ${countOf(vertices, 'vertex', 'vertices')}`],
    [
      'Extent',
      `From ${place(box.min)} to ${place(box.max)}, with ${measure} ${formatIn(size, dimension === 1 ? unit : square)}`,
    ],
    ...(quality ? [['Minimum angle', `${formatNumber(quality.smallestAngle, 3)}°`]] : []),
    ...(folder ? refinementFacts(folder, last) : []),
  ]
  return { rows }
}

function refinementFacts({ spec, frames, manifest }: RunFolder, { refinement }: Mesh): string[][] {
  if (!refinement) return []
  const { mostCells = 0, cellSteps = 0, steps } = frames[frames.length - 1]
  const where = canFollowFlow(manifest.scheme) ? 'where the flow needs it' : 'everywhere'
  const counts = [
    `${formatCount(refinement.levels.length)} at the end`,
    `${formatCount(mostCells)} at most`,
    ...(steps > 0 ? [`${formatCount(Math.round(cellSteps / steps))} on average`] : []),
  ]
  return [
    ['Refinement', `Up to ${countOf(spec.adapt?.levels ?? 0, 'level')}, ${where}. Each level halves the edges.`],
    ['Refined triangles', counts.join(', ')],
  ]
}

export function schemeFacts(scheme: Scheme): Block[] {
  const origin =
    scheme.name === 'FV'
      ? `FV is the first-order conservative finite volume scheme that serves for comparison in ${CITATION}.`
      : `${scheme.name} is a staggered scheme, with continuous velocity and discontinuous density and energy, from ${CITATION}.`
  const credit =
    scheme.stabilization === 'adaptive' ? ' The adaptive stabilization is Staggerflow’s own, and not the paper’s.' : ''
  const rows = [
    ['Scheme', describeScheme(scheme)],
    [
      'Options',
      `${scheme.flux === 'hllc' ? 'HLLC' : capitalized(scheme.flux)} flux, ${countOf(scheme.stages, 'stage')}, CFL number ${scheme.cfl}, correction ${scheme.correction ? 'on' : 'off'}`,
    ],
  ]
  return [{ rows }, { paragraph: origin + credit }]
}
