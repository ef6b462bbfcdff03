import js from '@eslint/js'
import svelte from 'eslint-plugin-svelte'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

// Lowest first. A layer imports only from those before it. The window may also import the types of any.
const layers = [
  'engine',
  'grid',
  'results',
  'project',
  'formats',
  'compute',
  'samples',
  'studies',
  'report',
  'workspace',
  'hosts',
]
const runsInWindow = ['engine', 'grid', 'results']

const forbid = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
})
const importsOf = (folder, names, message, allowTypeImports = false) => ({
  regex: `^(\\.\\./)+${folder}(${names.join('|')})/`,
  allowTypeImports,
  message,
})
const nodeModules = { regex: '^node:', message: 'This code also runs in the window.' }

const oneStepAStatement = {
  'no-return-assign': ['error', 'always'],
  'no-multi-assign': 'error',
  'no-nested-ternary': 'error',
  'no-sequences': ['error', { allowInParentheses: false }],
  'no-restricted-syntax': [
    'error',
    {
      selector:
        ':not(ExpressionStatement, ForStatement, ForStatement > SequenceExpression) > AssignmentExpression',
      message: 'Give the assignment a statement of its own.',
    },
    {
      selector:
        ':matches(BinaryExpression, LogicalExpression, ConditionalExpression, IfStatement, UnaryExpression, MemberExpression, VariableDeclarator) > CallExpression[callee.property.name=/^(push|unshift)$/]',
      message: 'Push in a statement of its own, and read the length afterwards.',
    },
    {
      selector: ':matches(IfStatement, WhileStatement) > BinaryExpression.test > UpdateExpression',
      message: 'Count in a statement of its own, and test afterwards.',
    },
    {
      selector: 'SpreadElement > ObjectExpression',
      message: 'List the properties themselves.',
    },
  ],
}

export default defineConfig(
  { ignores: ['out', 'dist', '.cache', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  svelte.configs.prettier,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error', '@typescript-eslint/consistent-type-imports': 'error', ...oneStepAStatement },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  {
    files: ['{src-main,src-renderer,build}/**/*.{ts,svelte}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layers
    .slice(0, -1)
    .map((layer, index) =>
      forbid(
        [`src-main/${layer}/**`],
        [
          importsOf('', layers.slice(index + 1), 'Imports never point up; see docs/architecture.md.'),
          ...(runsInWindow.includes(layer) ? [nodeModules] : []),
        ],
      ),
    ),
  forbid(
    ['src-renderer/**'],
    [
      importsOf(
        'src-main/',
        layers.slice(runsInWindow.length),
        'The window reaches these through the handler.',
        true,
      ),
      nodeModules,
    ],
  ),
)
