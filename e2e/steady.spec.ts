import { readFileSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { bump } from '../verification/flows'
import { test } from './app'

const settled = (app) => expect(app.progress).toContainText(/steady|settled/, { timeout: 60_000 })

test(
  'an airfoil’s file gives a settled lift, and its frame starts the next run',
  { tag: '@thorough' },
  async ({ app }) => {
    const { page } = app
    writeFileSync(
      app.path('naca.dat'),
      ['NACA 0012', ...nacaSection('0012').map((point) => point.join(' '))].join('\n'),
    )
    await app.menuWithFile('open-mesh', app.path('naca.dat'))
    await app.showAllSettings()
    await app.boundary('farfield').getByLabel('Add the body’s point vortex').check()
    await app.menu('run')
    await settled(app)
    // Thin-airfoil theory with Prandtl and Glauert's rule gives 0.253, and the thickness adds an eighth.
    await expect(page.getByRole('status', { name: 'Lift coefficient' })).toContainText(/0\.28\d/)

    await app.button('Start from this frame').click()
    await expect(page.getByText(/Starts from the run "Run 1" at step \d+/)).toBeVisible()
    await page.getByLabel('Accelerate').uncheck()
    await page.getByLabel('Maximum steps').fill('50')
    await app.button('Run again').click()
    await expect(page.getByRole('region', { name: 'Checks' })).toContainText(
      /after 50 steps: .* lift was between 0\.28\d+ and 0\.28/,
    )
  },
)

test(
  'the Convergence tab refines a steady case, and the report has the study',
  { tag: '@thorough' },
  async ({ app }) => {
    const { page } = app
    await app.openCase({ ...bump(0.35).spec, view: { chart: 'convergence' } })
    await expect(app.progress).toContainText('initial state')
    await app.menu('run')
    await settled(app)
    await app.button('Run the study').click()
    await expect(page.getByRole('row', { name: /^Drag/ })).toContainText('%', { timeout: 60_000 })
    await page.getByLabel('Chart', { exact: true }).selectOption('drag')
    await expect(page.locator('[data-curve^="Order"]')).toHaveCount(1)
    expect(readFileSync(await app.write('export-report:html', 'report.html'), 'utf8')).toContain('Mesh convergence')
  },
)
