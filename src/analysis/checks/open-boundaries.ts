// The checks that a steady run's inlets and outlets did what the user meant them to.
import { formatNumber, quote } from '../../base/wording'
import { pathOfBoundary } from '../../case/boundaries'
import { boxAround } from '../../mesh/layout'
import { cellCentroid, sideMiddle } from '../../mesh/mesh'
import { machNumber, type Primitive, primitive } from '../../solver/gas'
import { normalVelocity } from '../../solver/riemann/flux'
import { type OpenFace, type Opening, weightedMean } from '../openings'
import type { Finding, Rule } from './check'
import { flowsThrough, percent, type SteadyFlow } from './steady-flow'

const MOST_BACKFLOW = 0.01
const MOST_MISS = 0.02
/** Of an outlet's area. A narrow wake may be subsonic without the pressure outside mattering. */
const MOST_SUBSONIC = 0.1

/** What is wrong with one boundary: the words, the faces to look at, and the key of its entry to change. */
interface Complaint {
  text: string
  faces: OpenFace[]
  key?: string
}

/** Judges each open boundary that `judge` has a verdict on. Several complaints make one finding, which leads to the first. */
function judgeEach(
  flow: SteadyFlow,
  judge: (opening: Opening) => Complaint | 'passed' | undefined,
): Finding | 'passed' | undefined {
  const verdicts = flow.openings.map((opening) => ({ opening, verdict: judge(opening) }))
  const complaints = verdicts.flatMap(({ opening, verdict }) =>
    typeof verdict === 'object' ? { ...verdict, name: opening.name } : [],
  )
  if (complaints.length === 0) return verdicts.some(({ verdict }) => verdict) ? 'passed' : undefined
  const [{ name, faces, key }] = complaints
  return {
    text: complaints.map(({ text }) => text).join(' '),
    place: boxAround(
      flow.problem.mesh,
      faces.map(({ side }) => side),
    ),
    path: key === undefined ? undefined : [...pathOfBoundary(flow.spec, flow.problem.mesh, name), key],
  }
}

const sumOver = (faces: OpenFace[], key: 'mass' | 'area'): number => faces.reduce((sum, face) => sum + face[key], 0)

const backflow: Rule<SteadyFlow> = {
  id: 'backflow',
  assurance: `Less than ${percent(MOST_BACKFLOW)} of the gas enters through an outflow.`,
  judge: (flow) =>
    judgeEach(flow, ({ name, condition, faces: all }) => {
      if (condition.type !== 'outflow' || !flowsThrough(flow)) return undefined
      // Where a supersonic stream runs along a plain outflow, each wave takes gas out and brings it back.
      const isPassing = ({ trace }: OpenFace): boolean =>
        !condition.pressure && machNumber(flow.problem.gas, trace) >= 1
      const faces = all.filter(({ mass }) => mass < 0)
      const drawnIn = -sumOver(
        faces.filter((face) => !isPassing(face)),
        'mass',
      )
      const blownIn = Math.max(0, -sumOver(all.filter(isPassing), 'mass'))
      const share = (drawnIn + blownIn) / Math.max(flow.through.entering, flow.through.leaving)
      if (share <= MOST_BACKFLOW) return 'passed'
      const cause = `${percent(share)} of the mass flow enters through the outflow ${quote(name)}`
      if (blownIn > drawnIn)
        return { text: `${cause}, faster than sound, and nothing says what gas that is; make it a far field.`, faces }
      const temperature = condition.temperature ? 'the temperature given there' : 'the initial temperature'
      const cure = 'lower its pressure, or move it further downstream. If gas should enter there, make it a reservoir'
      return { text: `${cause}, as if from still gas at ${temperature}; ${cure}.`, faces, key: 'pressure' }
    }),
}

const inflowNotReached: Rule<SteadyFlow> = {
  id: 'inflow-not-reached',
  assurance: `Every inflow has its Mach number and pressure, within ${percent(MOST_MISS)}.`,
  judge: (flow) =>
    judgeEach(flow, ({ name, condition, faces }) => {
      if (condition.type !== 'inflow') return undefined
      const { mesh, gas } = flow.problem
      const entries = faces.map(({ side, area, normalX, normalY, trace }) => {
        const [[x, y = 0], given] = [sideMiddle(mesh, side), primitive()]
        condition.flow(x, y, 0, given)
        return { given, trace, weight: area * given.density * Math.max(0, -normalVelocity(given, normalX, normalY)) }
      })
      if (entries.every(({ weight }) => weight === 0)) return undefined
      const [asked, reached] = (['given', 'trace'] as const).map((key) => {
        const mean = (value: (state: Primitive) => number): number =>
          weightedMean(
            entries,
            ({ weight }) => weight,
            (entry) => value(entry[key]),
          )
        return { mach: mean((state) => machNumber(gas, state)), pressure: mean(({ pressure }) => pressure) }
      })
      const miss = Math.max(Math.abs(reached.mach / asked.mach - 1), Math.abs(reached.pressure / asked.pressure - 1))
      if (miss <= MOST_MISS) return 'passed'
      // A shock may well leave through a part of a supersonic inflow.
      if (asked.mach >= 1 && reached.mach >= 1) return undefined
      const stated = ({ mach, pressure }: typeof asked): string =>
        `Mach ${formatNumber(mach, 3)} at a pressure of ${flow.units.format('pressure', pressure)}`
      const reason =
        asked.mach < 1
          ? 'a subsonic inflow cannot set both; give the outlet the pressure that suits it, or use a reservoir or a mass-flow inlet'
          : 'a shock has been pushed out through it; lower the outlet’s pressure, widen the passage, or move the inflow upstream'
      return {
        text: `The inflow ${quote(name)} asks for ${stated(asked)}, but has ${stated(reached)}, because ${reason}.`,
        faces,
        key: 'pressure',
      }
    }),
}

const outletPressureAssumed: Rule<SteadyFlow> = {
  id: 'outlet-pressure-assumed',
  assurance: 'Every outflow has a pressure, or is supersonic and needs none.',
  judge: (flow) =>
    judgeEach(flow, ({ name, condition, faces: all }) => {
      if (condition.type !== 'outflow' || !flowsThrough(flow)) return undefined
      const { mesh, gas, element, initial } = flow.problem
      const faces = all.filter(({ trace }) => machNumber(gas, trace) < 1)
      if (condition.pressure || sumOver(faces, 'area') <= MOST_SUBSONIC * sumOver(all, 'area')) return 'passed'
      const [[x, y = 0], start] = [cellCentroid(mesh, Math.floor(faces[0].side / element.corners)), primitive()]
      initial(x, y, 0, start)
      const text =
        `The outflow ${quote(name)} has no pressure, but the flow there is subsonic and depends on one, so the initial ` +
        `pressure of ${flow.units.format('pressure', start.pressure, 6)} was assumed; give it the pressure that is really there.`
      return { text, faces, key: 'pressure' }
    }),
}

export const OPEN_BOUNDARY_RULES = [backflow, inflowNotReached, outletPressureAssumed]
