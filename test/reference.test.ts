// The glossary is made from the studies' own declarations. `npx vitest run test/reference -u` writes it anew.
import { format, resolveConfig } from 'prettier'
import { expect, test } from 'vitest'
import { allStudies } from '../src-main/studies/catalogue'
import { TERMS } from '../src-main/studies/terms'

const table = (...rows: string[][]) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)]
    .map((cells) => `| ${cells.map((cell) => cell.replace(/[|*<]/g, '\\$&')).join(' | ')} |`)
    .join('\n')

async function expectPage(path: string, ...paragraphs: string[]) {
  const page = await format(paragraphs.join('\n\n'), { ...(await resolveConfig(path)), filepath: path })
  await expect(page).toMatchFileSnapshot(`../${path}`)
}

test('the glossary has every term that a study explains', async () => {
  const terms: Record<string, string> = Object.assign(
    {},
    ...Object.values(TERMS),
    ...(await allStudies()).map(({ terms }) => terms),
  )
  const rows = Object.entries(terms).sort(([a], [b]) => a.localeCompare(b, 'en'))
  await expectPage(
    'docs/glossary.md',
    '# Glossary',
    'The window and the reports explain their terms in these words.',
    table(['Term', 'Meaning'], ...rows),
  )
})
