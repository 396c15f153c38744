import type { FluxName } from '../scheme'
import { centered } from './centered'
import { exact } from './exact'
import type { RiemannSolver } from './flux'
import { hllc } from './hllc'

export const RIEMANN_SOLVERS: Record<FluxName, RiemannSolver> = { hllc, exact, centered }
