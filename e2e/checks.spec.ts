import { expect } from '@playwright/test'
import { gas, readAt, test } from './app'

const channel = (holes = []) => ({
  domain: {
    rectangle: [
      [0, 0],
      [4, 1],
    ],
    names: ['floor', 'outlet', 'roof', 'inlet'],
  },
  holes,
  size: 0.3,
})

test('Run asks first about a gas that would stay still, and leads to the value that it lacks', async ({ app }) => {
  const still = gas(1.4, 0, 0, 1)
  await app.openCase({
    mesh: { geometry: channel([{ disc: [1, 0.5], radius: 0.2, size: 0.1 }]) },
    initial: [still],
    boundaries: { inlet: { type: 'inflow', ...still }, outlet: { type: 'outflow' }, '*': { type: 'wall' } },
    reference: { length: 0.4 },
    time: { end: 0.2 },
  })
  await expect(app.progress).toContainText('initial state')
  await app.menu('run')
  const question = app.page.getByRole('dialog', { name: 'The gas will stay still' })
  await expect(question).toContainText('give the inflow "inlet" a speed')
  await app.button('Go to the value').click()
  await expect(app.boundary('inlet').getByLabel('Velocity x')).toBeFocused()
  await expect(app.progress).toContainText('initial state')

  await app.menu('run')
  await app.button('Run anyway').click()
  await app.finished()
  await expect(app.page.getByRole('region', { name: 'Checks' })).toContainText(
    'Nothing in this case can set the gas moving',
  )

  await app.boundary('inlet').getByLabel('Velocity x').fill('2')
  await expect(app.page.getByRole('region', { name: 'Checks' })).toBeHidden()
  await app.menu('run')
  await expect(app.page.getByText('out of date')).toBeHidden()
  await expect(question).toBeHidden()
  await app.finished()
  await app.page.getByRole('tab', { name: 'Forces' }).click()
  await expect(app.page.getByLabel('Moment coefficient')).toBeVisible()
  await expect(app.page.getByText(/Reference length 0\.4, moments about/)).toBeVisible()
})

test(
  'a check appears beside the result, zooms to its place and leads to its value',
  { tag: '@thorough' },
  async ({ app }) => {
    const stream = { mach: 0.3, pressure: 1, temperature: 1 }
    await app.openCase({
      mesh: { geometry: channel() },
      initial: [{ ...stream, mach: 0 }],
      boundaries: { inlet: { type: 'inflow', ...stream }, outlet: { type: 'outflow' }, '*': { type: 'wall' } },
      view: { chart: 'results', field: 'total_pressure' },
      time: { steady: true },
    })
    await expect(app.progress).toContainText('initial state')
    await app.menu('run')
    const checks = app.page.getByRole('region', { name: 'Checks' })
    await expect(checks).toContainText('The outflow "outlet" has no pressure')
    await expect(app.page.getByRole('row', { name: /^outlet/ })).toContainText('1.064')
    await expect(app.page.getByRole('region', { name: 'Checked and found right' })).toContainText(
      'The flow has settled.',
    )
    await checks.getByRole('button', { name: 'Zoom' }).click()
    await expect.poll(async () => (await readAt(app, 0.45, 0.5)).x).toBeGreaterThan(3.5)
    await checks.getByRole('button', { name: 'Change…' }).click()
    await expect(app.boundary('outlet').getByLabel('Pressure')).toBeFocused()
    await app.page.keyboard.type('1')

    await app.boundary('inlet').getByLabel('Condition on inlet').selectOption('massflow')
    await app.boundary('inlet').getByLabel('Mass flow').fill('0.25')
    await app.button('Run again').click()
    await expect(app.page.getByRole('row', { name: /^inlet/ })).toContainText('-0.25')
    await expect(checks).toBeHidden()
    await app.page.getByRole('tab', { name: 'Residual' }).click()
    await expect(app.page.getByText('In: inlet')).toBeVisible()
  },
)
