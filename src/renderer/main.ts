import '@fontsource-variable/inter/wght.css'
import 'splitpanes/dist/splitpanes.css'
import './style.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { faultOf, reportBugsTo } from '../base/bugs'
import App from './App.vue'
import { desktop } from './desktop'
import { useShell } from './stores/shell'

const app = createApp(App).use(createPinia())

reportBugsTo((stack) => {
  console.error(stack)
  desktop.logBug(stack).catch(() => {})
})
const showError = (error: unknown): void => useShell().complain(faultOf(error))
app.config.errorHandler = showError
// An event without an error is only the browser's remark, such as on a resize observer's loop.
window.addEventListener('error', ({ error }) => error && showError(error))
window.addEventListener('unhandledrejection', ({ reason }) => showError(reason))

app.mount('#app')
