import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import typescript from 'typescript-eslint'

const PURE = ['base', 'mesh', 'solver', 'case', 'analysis', 'figures']

/** Data flows down this list. A folder may import only from those that it names. */
const MAY_IMPORT = {
  base: [],
  mesh: ['base'],
  formats: ['base', 'mesh'],
  solver: ['base', 'mesh'],
  case: ['base', 'mesh', 'solver'],
  analysis: ['base', 'mesh', 'solver', 'case'],
  figures: ['base', 'mesh', 'solver', 'case', 'analysis'],
  storage: ['base', 'mesh', 'formats', 'solver', 'case', 'analysis'],
  run: ['base', 'mesh', 'solver', 'case', 'analysis', 'storage'],
  export: [...PURE, 'formats', 'storage', 'run'],
  session: [...PURE, 'formats', 'storage', 'run', 'export'],
  runtime: ['base', 'storage'],
  cli: [...PURE, 'formats', 'storage', 'run', 'export', 'runtime'],
  main: ['base', 'mesh', 'solver', 'case', 'figures', 'storage', 'export', 'session', 'preload'],
  preload: [],
  renderer: [...PURE, 'preload'],
}

const PLATFORMS = {
  node: {
    pattern: '^node:',
    folders: ['storage', 'run', 'export', 'session', 'runtime', 'cli', 'main'],
    globals: ['process', 'Buffer', 'require'],
  },
  electron: { pattern: '^electron$', folders: ['main', 'preload'], globals: [] },
  browser: {
    pattern: '^(vue|pinia|three|reka-ui|@vueuse/.*)$',
    folders: ['renderer', 'preload'],
    globals: ['window', 'document', 'self', 'navigator'],
  },
}

const NO_CP_SYNC = {
  selector: 'ImportSpecifier[imported.name="cpSync"]',
  message: 'Use copyTree: cpSync aborts on some Windows paths.',
}

function layerRules(folder) {
  const others = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !MAY_IMPORT[folder].includes(other))
  const foreign = Object.entries(PLATFORMS).filter(([, { folders }]) => !folders.includes(folder))
  const patterns = [
    {
      regex: `^(\\./)?(\\.\\./)+(src/)?(${others.join('|')})(/|$)`,
      message: `src/${folder} may import only from: ${MAY_IMPORT[folder].join(', ') || 'itself'}.`,
      // The two ends of a message share its type, and no code.
      allowTypeImports: folder === 'preload' || folder === 'renderer',
    },
    ...foreign.map(([name, { pattern }]) => ({ regex: pattern, message: `src/${folder} must run without ${name}.` })),
  ]
  return {
    files: [`src/${folder}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      // That rule does not see `import()`.
      'no-restricted-syntax': [
        'error',
        NO_CP_SYNC,
        ...patterns.map(({ regex, message }) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
          message,
        })),
      ],
      'no-restricted-globals': ['error', ...foreign.flatMap(([, platform]) => platform.globals)],
    },
  }
}

export default defineConfig(
  { ignores: ['out', 'dist', 'runs', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      eqeqeq: 'error',
      'no-restricted-syntax': ['error', NO_CP_SYNC],
      'no-eval': 'error',
      'no-new-func': 'error',
      'vue/no-v-html': 'error',
    },
  },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  { files: ['**/*.cjs', 'bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**', 'bench/**', 'verification/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // In AssemblyScript, == compares values and converts nothing.
  { files: ['src/solver/**/assembly/**'], rules: { eqeqeq: 'off' } },
  Object.keys(MAY_IMPORT).map(layerRules),
)
