// Writes the declarations of the package's exports beside the built module.
import { readFileSync, writeFileSync } from 'node:fs'
import ts from 'typescript'

writeFileSync(
  'out/main/api.d.cts',
  ts.transpileDeclaration(readFileSync('src-main/hosts/api.ts', 'utf8'), {}).outputText,
)
