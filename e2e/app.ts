// The window tests' fixture, and the cases and readings that they share.
import { readFileSync } from 'node:fs'
import { test as base, expect } from '@playwright/test'
import Papa from 'papaparse'
import { PNG } from 'pngjs'
import { rectangleMesh } from '../src/mesh/generators'
import { writeMeshFile } from '../src/storage/mesh-file'
import { ChromiumApp } from './chromium-app'
import { App } from './electron-app'

export { App }

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  app: async ({}, use, { project }) => {
    const app = await (project.name === 'chromium' ? ChromiumApp : App).launch()
    await use(app)
    await app.close()
    expect(app.errors).toEqual([])
  },
})

export function readPng(path) {
  return PNG.sync.read(readFileSync(path))
}

export function colourAt({ data, width }, x, y) {
  const start = 4 * (Math.round(y) * width + Math.round(x))
  return [...data.subarray(start, start + 3)]
}

export const gas = (density, ...rest) => ({ density, velocity: rest.slice(0, -1), pressure: rest.at(-1) })
export const TUBE = {
  mesh: { interval: [0, 1], cells: 200 },
  initial: [gas(0.125, 0, 0.1), { where: 'x < 0.5', ...gas(1, 0, 1) }],
  boundaries: { '*': { type: 'outflow' } },
  time: { end: 0.16, frames: 4 },
}

/** Where in the window a place of the plane is, by what the status bar reads. */
export async function pixelOf(app, [x, y]) {
  const [low, high] = [await readAt(app, 0.25, 0.75), await readAt(app, 0.75, 0.25)]
  const box = await app.plot.boundingBox()
  return [
    box.x + box.width * (0.25 + (0.5 * (x - low.x)) / (high.x - low.x)),
    box.y + box.height * (0.75 - (0.5 * (y - low.y)) / (high.y - low.y)),
  ]
}

export const rectangle = (cells) => ({
  rectangle: [
    [0, 0],
    [1, 1],
  ],
  cells,
})
export function writeBox(path, cells) {
  writeMeshFile(path, rectangleMesh(rectangle().rectangle, cells))
  return path
}
/** It stays at rest, so that every frame has known values. */
export const RAMP = { mesh: rectangle(400), initial: [gas('1 + x + 2*y', 0, 0, 1)], time: { end: 0.1 } }
export const BLAST = {
  title: 'Blast',
  mesh: rectangle(800),
  initial: [gas(0.125, 0, 0, 0.1), { where: 'x^2 + y^2 < 0.16', ...gas(1, 0, 0, 1) }],
  time: { end: 0.2, frames: 5 },
}

export async function runCase(app, spec) {
  await app.openCase(spec)
  await expect(app.progress).toContainText('initial state')
  await app.menu('run')
  if (spec === RAMP) await app.button('Run anyway').click()
  await app.finished()
}

export function readCsv(path) {
  return Papa.parse(readFileSync(path, 'utf8').trimEnd(), { header: true, dynamicTyping: true }).data
}

/** Points at a place in the plot, as parts of its width and height, and returns what the status bar reads there. */
export async function readAt(app, across, down) {
  const { x, y, width, height } = await app.plot.first().boundingBox()
  await app.page.mouse.move(Math.round(x + across * width), Math.round(y + down * height))
  const entries = await app.page.getByLabel('Under the pointer').locator('span').allTextContents()
  return Object.fromEntries(
    entries.map((entry) => entry.trim().split(' ')).map(([symbol, value]) => [symbol, Number(value)]),
  )
}
