import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'

/** A uniform stream through a tube, whose mass flow is its density times its speed. */
export const tube = {
  definitions: { u: 2 },
  mesh: { interval: [0, 1], cells: 10 },
  initial: [{ density: 1.4, velocity: ['u'], pressure: 1 }],
  boundaries: { left: { type: 'inflow', density: 1.4, velocity: ['u'], pressure: 1 }, right: { type: 'outflow' } },
  time: { end: 0.2, frames: 2 },
}

export const tableText = (...path) => readFileSync(join(...path, 'table.csv'), 'utf8')

export const tableIn = (...path) =>
  Papa.parse(tableText(...path), { header: true, dynamicTyping: true, skipEmptyLines: true }).data
