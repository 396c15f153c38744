import { usePreferredDark } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watchEffect } from 'vue'
import type { Check } from '../../analysis/checks/check'
import type { Fault, Outcome } from '../../base/errors'
import type { FigureName } from '../../case/view'
import { DARK, LIGHT } from '../../figures/svg'
import type { Preferences } from '../../preload/bridge'
import type { Activity } from '../../session/protocol'
import { desktop } from '../desktop'

const CONFIRMATION_MILLISECONDS = 5000

/** The window's own state: which screen it shows, in which theme, and what it has to tell the user. */
export const useShell = defineStore('shell', () => {
  const screen = ref<'gallery' | 'workspace'>('gallery')
  const preferences = shallowRef<Preferences>({ theme: 'system', recent: [] })
  const notice = shallowRef<{ kind: 'error' | 'done'; message: string; isBug?: boolean }>()
  const activity = shallowRef<Activity>()
  const isCancelled = ref(false)
  /** What the export dialog has opened on, while it is open. */
  const exporting = shallowRef<{ figure: FigureName; isVideo?: boolean }>()
  /** What the user is being asked about before a run, while that is open. */
  const doubt = shallowRef<Check>()

  const systemIsDark = usePreferredDark()
  const isDark = computed(() =>
    preferences.value.theme === 'system' ? systemIsDark.value : preferences.value.theme === 'dark',
  )
  const palette = computed(() => (isDark.value ? DARK : LIGHT))
  watchEffect(() => (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'))

  void desktop.preferences().then((known) => (preferences.value = known))
  desktop.on('preferences', (changed) => (preferences.value = changed))

  /** An error stays until it is dismissed, or until the next command. */
  function complain(fault: Fault | string): void {
    const { message, isBug } = typeof fault === 'string' ? { message: fault, isBug: false } : fault
    notice.value = { kind: 'error', message, isBug }
  }
  desktop.on('fault', complain)

  function confirm(message: string): void {
    const shown = (notice.value = { kind: 'done', message })
    setTimeout(() => notice.value === shown && dismiss(), CONFIRMATION_MILLISECONDS)
  }

  function dismiss(): void {
    notice.value = undefined
  }

  /** The value of a request; or nothing, once its fault is on show. */
  async function settle<T>(request: Promise<Outcome<T>>): Promise<T | undefined> {
    const { value, fault } = await request
    if (fault) complain(fault)
    return value
  }

  return {
    screen,
    preferences,
    notice,
    activity,
    isCancelled,
    exporting,
    doubt,
    palette,
    complain,
    confirm,
    dismiss,
    settle,
  }
})
