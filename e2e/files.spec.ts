import { writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { copyTree } from '../src/storage/files'
import { packagePath } from '../src/storage/installation'
import { hdf5Of, plate, condition, treeOf } from '../tests/cgns-support'
import { RAMP, readAt, runCase, test } from './app'

test('an OpenFOAM case, a CGNS file and a zone of an SU2 file are opened', async ({ app }) => {
  const { page } = app
  copyTree(packagePath('tests/fixtures/reported/meshes/foam-case'), app.path('channel'))
  await app.menuWithFile('open-mesh', app.path('channel/constant/polyMesh/points'))
  await expect(page.getByText(/one cell thick along z/)).toBeVisible()
  await expect(page.getByLabel('Condition on floor')).toHaveValue('symmetry')

  writeFileSync(app.path('plate.cgns'), hdf5Of(treeOf(plate([condition('ground', 'ElementRange', [4, 5])]))))
  await app.menuWithFile('open-mesh', app.path('plate.cgns'))
  await expect(page.getByLabel('Condition on ground')).toBeVisible()

  const zone = (width, name) =>
    `NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n${width} 0\n${width} 1\n0 1\nNMARK= 1\nMARKER_TAG= ${name}\nMARKER_ELEMS= 1\n3 0 1\n`
  writeFileSync(app.path('two.su2'), `NZONE= 2\nIZONE= 1\n${zone(1, 'stator')}IZONE= 2\n${zone(3, 'rotor')}`)
  await app.menuWithFile('open-mesh', app.path('two.su2'))
  await expect(page.getByLabel('Condition on stator')).toBeVisible()
  await page.getByLabel('Zone').selectOption('2')
  await expect(page.getByText('It measures 3 m by 1 m.')).toBeVisible()
  await expect(page.getByLabel('Condition on rotor')).toBeVisible()
  await expect(page.getByRole('alert')).toHaveCount(0)
})

test('another solver’s result is subtracted, charted and removed', async ({ app }) => {
  const { page } = app
  await runCase(app, RAMP)
  const cells = 'POINTS 4 float\n0 0 0 1 0 0 1 1 0 0 1 0\nPOLYGONS 1 5\n4 0 1 2 3\n'
  const fields = 'POINT_DATA 4\nSCALARS rho float\n1 2 2 1\nSCALARS p float\n1 3 3 1\n'
  writeFileSync(app.path('peer.vtk'), `# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\n${cells}${fields}`)
  await app.menuWithFile('add-reference', app.path('peer.vtk'))
  await expect(page.getByRole('group', { name: 'peer' })).toContainText('Density · Pressure')
  await page.getByRole('tab', { name: 'Wall' }).click()
  await expect(page.locator('[data-curve="peer"]')).toHaveAttribute('d', /^M[^L]+(L[^L]+){5,}$/)
  await page.getByLabel('Show', { exact: true }).selectOption('difference')
  const here = await readAt(app, 0.5, 0.6)
  expect(here['Δρ']).toBeCloseTo(2 * here.y, 3)
  await page.getByRole('button', { name: 'Remove the reference result' }).click()
  await expect(page.getByLabel('Show', { exact: true })).toHaveCount(0)
})
