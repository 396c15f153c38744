// What the benchmark compares. The `runs` of a measure take turns, and `ratios` gets the medians of their figures.
import { join } from 'node:path'
import {
  airfoilMesh,
  costOf,
  type Figures,
  firstRelease,
  runAirfoil,
  runOurs,
  runPeer,
  scratch,
  squareMesh,
  staggerflow,
  SU2_AIRFOIL,
} from './programs'
import { openInApp, playInApp, solveInApp } from './window'

export interface Ratio {
  label: string
  value: number
  target?: string
  met?: boolean
}

interface Measure {
  runs: Record<string, () => Figures | Promise<Figures>>
  ratios(medians: Record<string, Figures>): Ratio[]
}

/** The edge lengths that give the unit square about this many triangles. */
const SIZE = { '90k': 0.005, '100k': 0.0048, '1M': 0.00152 }

const atLeast = (label: string, value: number, target: number): Ratio => ({
  label,
  value,
  target: `≥ ${target}`,
  met: value >= target,
})
const atMost = (label: string, value: number, target: number): Ratio => ({
  label,
  value,
  target: `≤ ${target}`,
  met: value <= target,
})
const EXPLICIT = 'time.accelerate=false'
/** A run has taken all of its memory after a few cycles. */
const LARGE_AND_SHORT = ['mesh.refine=3', 'time.maxSteps=60', 'time.frames=1']
const allActive = { flow: 'vortex', skipQuiet: false }
const BLAST = { flow: 'radial-sod', size: 0.01, threads: 1, skipQuiet: false, end: 0.06 }
const TWO_GASES = ['gases={"air":{},"helium":{"gamma":1.667}}', 'initial[1].gas=helium']
const SHORT_RUN = { flow: 'vortex', size: 0.02, threads: 2, isJudged: false }

/** `radial-sod` from a coarse mesh, until it has no more error than the peer on a fine one. */
function againstPeer(peerSize: number, size: number, levels: number, target: number): Measure {
  return {
    runs: {
      peer: () => runPeer({ flow: 'radial-sod', size: peerSize, ranks: 2, courant: 0.3 }),
      ours: () => runOurs({ flow: 'radial-sod', size, threads: 2, changes: [`adapt.levels=${levels}`] }),
    },
    ratios: ({ peer, ours }) => [
      atLeast(`adaptive: times sooner than the peer at ${peerSize}`, peer.seconds / ours.seconds, target),
      atMost(`adaptive: common error over the peer’s at ${peerSize}`, ours.commonError / peer.commonError, 1),
    ],
  }
}

export const MEASURES: Record<string, Measure> = {
  vortex: {
    runs: {
      peer: () => runPeer({ flow: 'vortex', size: 0.01, ranks: 2, courant: 0.1 }),
      ours: () => runOurs({ flow: 'vortex', size: 0.02, threads: 2 }),
    },
    ratios: ({ peer, ours }) => [
      atLeast('vortex: times sooner than the peer', peer.seconds / ours.seconds, 10),
      atMost('vortex: error over the peer’s', ours.error / peer.error, 1),
    ],
  },
  'radial-sod': {
    runs: {
      peer: () => runPeer({ flow: 'radial-sod', size: 0.01, ranks: 2, courant: 0.3 }),
      ours: () => runOurs({ flow: 'radial-sod', size: 0.0085, threads: 2 }),
      unskipped: () => runOurs({ flow: 'radial-sod', size: 0.0085, threads: 2, skipQuiet: false }),
    },
    ratios: ({ peer, ours, unskipped }) => [
      atLeast('radial-sod: times sooner than the peer', peer.seconds / ours.seconds, 1),
      { label: 'radial-sod: the same, without skipping', value: peer.seconds / unskipped.seconds },
      atMost('radial-sod: error over the peer’s', ours.error / peer.error, 1),
    ],
  },
  adaptive: againstPeer(0.01, 0.075, 3, 1.5),
  'adaptive-fine': againstPeer(0.005, 0.05, 3, 5),
  regrid: {
    runs: Object.fromEntries(
      [3, 4].map((levels) => [
        `${levels} levels`,
        () => runOurs({ flow: 'radial-sod', size: 0.04, threads: 2, changes: [`adapt.levels=${levels}`] }),
      ]),
    ),
    ratios: (runs) =>
      Object.entries(runs).map(([name, { regridSteps }]) => atMost(`a regrid in steps, with ${name}`, regridSteps, 8)),
  },
  'adaptive-scale': {
    runs: {
      small: () => runOurs({ flow: 'vortex', size: 0.02, threads: 2, end: 0.04, changes: ['adapt.levels=2'] }),
      large: () => runOurs({ flow: 'vortex', size: 0.0062, threads: 2, end: 0.0124, changes: ['adapt.levels=2'] }),
    },
    ratios: ({ small, large }) => [
      { label: 'adaptive: the larger mesh over the smaller', value: large.cells / small.cells },
      atMost('adaptive: its cell-step over the smaller’s', large.nanoseconds / small.nanoseconds, 1.25),
      atMost(
        'adaptive: its memory for each cell over that',
        large.megabytes / large.cells / (small.megabytes / small.cells),
        1.25,
      ),
    ],
  },
  'start-up': {
    runs: {
      'release 1': () => runOurs({ ...SHORT_RUN, program: firstRelease() }),
      ours: () => runOurs(SHORT_RUN),
    },
    ratios: ({ 'release 1': first, ours }) => [
      atMost('all but stepping, over release 1’s', ours.rest / first.rest, 0.5),
    ],
  },
  steady: {
    runs: {
      explicit: () => runAirfoil(SU2_AIRFOIL, 0.8, 1.25, EXPLICIT),
      'Mach 0.8': () => runAirfoil(SU2_AIRFOIL, 0.8, 1.25),
      'Mach 0.5': () => runAirfoil(SU2_AIRFOIL, 0.5, 2),
      'Mach 0.15': () => runAirfoil(SU2_AIRFOIL, 0.15, 4),
    },
    ratios: ({ explicit, 'Mach 0.8': transonic, ...slower }) => [
      atLeast('steady: times sooner than the explicit march', explicit.seconds / transonic.seconds, 25),
      ...Object.entries(slower).map(([name, { seconds }]) =>
        atMost(`steady: time at ${name} over that at 0.8`, seconds / transonic.seconds, 2),
      ),
      atMost('steady: memory over the explicit march’s', transonic.megabytes / explicit.megabytes, 2),
    ],
  },
  'steady-scale': {
    runs: {
      small: () => runAirfoil(airfoilMesh(10_000), 0.8, 1.25),
      large: () => runAirfoil(airfoilMesh(100_000), 0.8, 1.25),
    },
    ratios: ({ small, large }) => [atMost('steady: time for ten times the cells', large.seconds / small.seconds, 25)],
  },
  'steady-memory': {
    runs: {
      explicit: () => runAirfoil(SU2_AIRFOIL, 0.8, 1.25, ...LARGE_AND_SHORT, EXPLICIT),
      accelerated: () => runAirfoil(SU2_AIRFOIL, 0.8, 1.25, ...LARGE_AND_SHORT),
    },
    ratios: ({ explicit, accelerated }) => [
      atMost(
        'steady: memory over the explicit march’s, on a large mesh',
        accelerated.megabytes / explicit.megabytes,
        2,
      ),
    ],
  },
  'cell-step': {
    runs: {
      peer: () => runPeer({ flow: 'vortex', size: 0.01, ranks: 1, courant: 0.1 }),
      K2T1: () => runOurs({ ...allActive, size: 0.01, threads: 1 }),
      K1T0: () => runOurs({ ...allActive, size: 0.01, threads: 1, scheme: 'K1T0' }),
    },
    ratios: ({ peer, K2T1, K1T0 }) => [
      atLeast('the peer’s cell-step over K2T1’s', peer.nanoseconds / K2T1.nanoseconds, 1),
      atLeast('the peer’s cell-step over K1T0’s', peer.nanoseconds / K1T0.nanoseconds, 6),
    ],
  },
  variants: {
    runs: {
      planar: () => runOurs(BLAST),
      axisymmetric: () => runOurs({ ...BLAST, changes: ['coordinates=axisymmetric'] }),
      'two gases': () => runOurs({ ...BLAST, changes: TWO_GASES }),
    },
    ratios: ({ planar, axisymmetric, 'two gases': mixed }) => [
      atMost('an axisymmetric cell-step over a planar one', axisymmetric.nanoseconds / planar.nanoseconds, 1.4),
      atMost('a cell-step of two gases over that of one', mixed.nanoseconds / planar.nanoseconds, 1.7),
    ],
  },
  threads: {
    runs: {
      one: () => runOurs({ ...allActive, size: SIZE['90k'], threads: 1, end: 0.008 }),
      two: () => runOurs({ ...allActive, size: SIZE['90k'], threads: 2, end: 0.008 }),
    },
    ratios: ({ one, two }) => [atLeast('two threads against one', one.nanoseconds / two.nanoseconds, 1.7)],
  },
  scale: {
    runs: {
      small: () => runOurs({ ...allActive, size: SIZE['100k'], threads: 2, end: 0.008 }),
      large: () => runOurs({ ...allActive, size: SIZE['1M'], threads: 2, end: 0.0025 }),
    },
    ratios: ({ small, large }) => [
      atMost('cell-step at a million cells over 100,000', large.nanoseconds / small.nanoseconds, 1.25),
      atMost('MB to solve a million cells', large.megabytes, 1000),
    ],
  },
  app: {
    runs: {
      command: () => runOurs({ flow: 'vortex', size: 0.0085, threads: 2 }),
      window: () => solveInApp({ flow: 'vortex', size: 0.0085 }),
    },
    ratios: ({ command, window }) => [
      atMost('the app’s solve time over the command line’s', window.stepping / command.stepping, 1.1),
      { label: 'the same, from Run over the whole process', value: window.seconds / command.seconds },
    ],
  },
  open: {
    runs: {
      gmsh: () => costOf('gmsh', [squareMesh(SIZE['1M']), '-0', '-o', join(scratch, 'copy.msh')]),
      large: () => staggerflow(['mesh', 'info', squareMesh(SIZE['1M'])]),
      small: () => staggerflow(['mesh', 'info', squareMesh(SIZE['100k'])]),
      window: () => openInApp(SIZE['1M']),
    },
    ratios: ({ gmsh, large, small, window }) => [
      atMost('opening a million triangles over Gmsh’s time', large.seconds / gmsh.seconds, 1),
      atMost('the same over opening 100,000', large.seconds / small.seconds, 10),
      atMost('MB to open a million triangles', large.megabytes, 1000),
      atMost('opening them in the app over Gmsh’s time', window.seconds / gmsh.seconds, 1),
      { label: 'the same, until the first picture', value: window.picture / gmsh.seconds },
      atMost('MB more that the app takes for them', window.megabytes, 1000),
      { label: 'seconds that the window stalls meanwhile', value: window.pause },
    ],
  },
  playback: {
    runs: { window: () => playInApp(SIZE['100k']) },
    ratios: ({ window }) => [
      { label: 'memory after 200 frames over that after 20', value: window['MB at 200'] / window['MB at 20'] },
    ],
  },
}
