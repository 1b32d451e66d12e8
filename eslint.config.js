import { readFileSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';

const typed = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8'));

// The page's modules are those that tsconfig.json lists. Its other scripts share one scope, which neither tool can follow.
export default [
  { ignores: ['**/*.js', ...typed.files.map(file => `!${file}`)] },
  { files: typed.files, ...js.configs.recommended, languageOptions: { globals: globals.browser } },
];
