// What a case may ask to have on show when it is opened.

export const FIELD_NAMES = ['density', 'pressure', 'speed', 'velocity_x', 'velocity_y', 'mach', 'temperature'] as const
export const CHART_NAMES = ['conservation', 'residual', 'forces', 'wall', 'errors', 'convergence'] as const

export type FieldName = (typeof FIELD_NAMES)[number]
export type ChartName = (typeof CHART_NAMES)[number]
