// What the main process asks of other systems and of later Electrons, with a stand-in for Electron.
import { join } from 'node:path'
import { dialog } from 'electron'
import { afterEach, expect, test, vi } from 'vitest'
import { Dialogs } from '../src/main/dialogs'
import { buildMenu } from '../src/main/menu'
import { resolveScheme } from '../src/solver/scheme'
import { temporaryFolder } from './support'

vi.mock('electron', () => ({
  app: { getPath: () => import.meta.dirname },
  dialog: { showOpenDialog: vi.fn() },
  Menu: { buildFromTemplate: (template) => template },
}))
afterEach(() => void vi.restoreAllMocks())

test.each([
  ['darwin', true],
  ['win32', false],
])('on %s there is a Window menu: %s', (platform, isThere) => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform)
  const menus = buildMenu({ scheme: resolveScheme() }, { values: { recent: [] } }, () => {})
  expect(menus.some(({ role }) => role === 'windowMenu')).toBe(isThere)
})

test('an Open dialog is always given a folder: the last one used, or else Documents', async () => {
  const [recent, chosen] = [temporaryFolder(), temporaryFolder()]
  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [join(chosen, 'data.csv')] })
  const dialogs = new Dialogs({}, [join(recent, 'case.json')])
  await new Dialogs({}, [join(recent, 'gone', 'case.json')]).chooseExisting('case')
  await dialogs.chooseExisting('reference')
  await dialogs.chooseExisting('mesh')
  expect(dialog.showOpenDialog.mock.calls.map(([, { defaultPath }]) => defaultPath)).toEqual([
    import.meta.dirname,
    recent,
    chosen,
  ])
})
