// Long work shows that it is under way, can be cancelled, and holds up nothing else.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { packagePath } from '../src/storage/installation'
import { BLAST, readCsv, rectangle, test, TUBE, writeBox } from './app'

const doing = (app, words) => app.page.getByRole('status').filter({ hasText: words })
const stepOf = async (app) => Number(/step ([\d,]+)/.exec(await app.progress.innerText())?.[1].replaceAll(',', ''))

test('meshing can be cancelled, which keeps the edit and the mesh from before', async ({ app }) => {
  await app.openCase({ ...BLAST, mesh: { geometry: { domain: { disc: [0, 0], radius: 1 }, size: 0.2 } } })
  await expect(app.progress).toContainText('initial state')
  const before = await app.progress.innerText()
  const size = app.page.getByLabel('Cell size', { exact: true }).first()
  await size.fill('0.003')
  await expect(app.page.getByRole('progressbar')).toBeVisible()
  await doing(app, 'Meshing…').getByRole('button', { name: 'Cancel' }).click()
  await expect(app.page.getByText('Meshing was cancelled').first()).toBeVisible()
  await expect(size).toHaveValue('0.003')
  await expect(app.progress).toHaveText(before)
  await size.fill('0.1')
  await expect(app.progress).not.toHaveText(before)
})

test('opening can be cancelled on the start page @thorough', async ({ app }) => {
  await app.menuWithFile('open-mesh', writeBox(app.path('large.msh'), 1_000_000))
  await doing(app, 'large.msh').getByRole('button', { name: 'Cancel' }).click()
  await expect(doing(app, 'large.msh')).toBeHidden()
  await expect(app.button('Open mesh…')).toBeVisible()
  await expect(app.page.getByRole('alert')).toBeHidden()
})

test('the solver goes on during an export, and a cancelled one leaves no file @thorough', async ({ app }) => {
  await app.openCase({ ...BLAST, mesh: rectangle(20_000), time: { end: 4, frames: 1000 } })
  await expect(app.progress).toContainText('initial state')
  await app.menu('run')
  await expect(app.progress).toContainText(/ ([6-9]|\d\d) %/, { timeout: 120_000 })
  mkdirSync(app.path('out'))
  await app.menuWithFile('export-grid:pvd', app.path('out/flow.pvd'))
  await expect(doing(app, /Writing flow.pvd… \d+ %/)).toBeVisible()
  const step = await stepOf(app)
  await expect.poll(() => stepOf(app), { intervals: [50] }).toBeGreaterThan(step)
  await doing(app, 'Writing').getByRole('button', { name: 'Cancel' }).click()
  await expect(doing(app, 'Writing')).toBeHidden()
  expect(readdirSync(app.path('out'))).toEqual([])
})

test('a run that another process is writing is followed and exported', async ({ app }) => {
  writeFileSync(app.path('long.json'), JSON.stringify({ ...TUBE, time: { end: 500, frames: 1000 } }))
  const command = [packagePath('bin', 'staggerflow.js'), 'run', app.path('long.json'), '--out', app.path('run')]
  const writer = spawn(process.execPath, command, { stdio: 'ignore' })
  try {
    await expect.poll(() => existsSync(app.path('run/run.json'))).toBe(true)
    await app.menuWithFile('open-run', app.path('run'))
    await expect(app.progress).toContainText('being written by another process')
    const step = await stepOf(app)
    await expect.poll(() => stepOf(app), { timeout: 60_000 }).toBeGreaterThan(step)
    expect(readCsv(await app.write('export-table:cells', 'cells.csv'))).toHaveLength(200)
  } finally {
    writer.kill()
    await once(writer, 'exit')
  }
  await expect(app.progress).toContainText('stopped')
})
