// The errors that the method must reach. Unlike the pinned errors, no script writes these. Infinity marks a run that fails.
import type { SchemeChoice } from '../src/solver/scheme'

export interface Row {
  label: string
  scheme: SchemeChoice
  errors: number[]
}

/** On 1000 cells. */
export const TUBES = ['sod', 'strong-shock', '123', 'severe', 'blast-waves', 'shu-osher']
export const TUBE_ROWS: Row[] = [
  { label: 'K1T0', scheme: { name: 'K1T0' }, errors: [4.2e-3, 6.7e-2, 7.7e-3, 1.6e-1, 2.1e-1, 8.8e-2] },
  { label: 'K1T0, no correction', scheme: { name: 'K1T0', correction: false }, errors: [4.3e-2, 6.5e-1, 7.2e-2, 3.2] },
  {
    label: 'K2T1, procedure1',
    scheme: { stabilization: 'procedure1' },
    errors: [2.7e-3, Infinity, Infinity, Infinity],
  },
  { label: 'K2T1, procedure2', scheme: { stabilization: 'procedure2' }, errors: [3.6e-3, 6.3e-2, 1.1e-2, 1.4e-1] },
  { label: 'K2T1, adaptive', scheme: {}, errors: [3.8e-4, 1.05e-2, 1.7e-3, 4.3e-2, 2.9e-2, 8.6e-3] },
]

export const SMOOTH_CELLS = [100, 200, 400, 800]
export const SMOOTH_ROWS: Row[] = [
  { label: 'K1T0', scheme: { name: 'K1T0' }, errors: [7.7e-3, 4.0e-3, 2.0e-3, 1.0e-3] },
  { label: 'K2T1, jump', scheme: { stabilization: 'jump' }, errors: [7.1e-4, 2.2e-4, 5.5e-5, 1.2e-5] },
  { label: 'K2T1, adaptive', scheme: {}, errors: [4.3e-5, 1.5e-5, 3.3e-6, 7.4e-7] },
]

export const SQUARES = ['0.04', '0.02', '0.01', '0.0085']
export const SQUARE_ROWS: (Row & { example: string })[] = [
  { example: 'radial-sod', label: 'K1T0', scheme: { name: 'K1T0' }, errors: [1.2e-2, 8.9e-3, 6.2e-3] },
  { example: 'radial-sod', label: 'K2T1', scheme: {}, errors: [3.15e-3, 1.93e-3, 1.03e-3, 8.9e-4] },
  { example: 'vortex', label: 'K1T0', scheme: { name: 'K1T0' }, errors: [1.6e-2, 1.3e-2, 8.7e-3] },
  { example: 'vortex', label: 'K2T1', scheme: {}, errors: [5.2e-4, 1.22e-4, 3.9e-5, 3.1e-5] },
]
