// Copies the report's fonts, which cover Latin, Greek, Cyrillic and Arabic, into out/fonts.
import { copyFileSync, mkdirSync } from 'node:fs'
import { basename } from 'node:path'

mkdirSync('out/fonts', { recursive: true })
for (const file of ['ttf/DejaVuSansCondensed.ttf', 'ttf/DejaVuSansCondensed-Bold.ttf', 'LICENSE'])
  copyFileSync(`node_modules/dejavu-fonts-ttf/${file}`, `out/fonts/${basename(file)}`)
