import '@fontsource-variable/inter/wght.css'
import 'splitpanes/dist/splitpanes.css'
import './style.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import App from './App.vue'

createApp(App).use(createPinia()).mount('#app')
