import { escapeForDisplay } from '../../results/markup'
import { ANNEX_TITLE, type Block, type Chapter, type Figure, type Report, type TextTable } from '../model'
import style from './html.css?raw'
import { withNamesApart } from './visual-order'

const tag = (name: string, text: string, className?: string): string =>
  `<${name}${className ? ` class="${className}"` : ''}>${escapeForDisplay(withNamesApart(text))}</${name}>`

function figureHtml({ title, svg, caption }: Figure): string {
  const picture = svg.replace('<svg ', () => `<svg role="img" aria-label="${escapeForDisplay(title)}" `)
  return `<figure>${tag('figcaption', title)}${picture}${caption ? tag('p', caption, 'small') : ''}</figure>`
}

function tableHtml({ title, header, numeric, rows, footnote }: TextTable): string {
  const row = (name: string, cells: string[]): string =>
    `<tr>${cells.map((cell, i) => tag(name, cell, numeric[i] ? 'numeric' : undefined)).join('')}</tr>`
  const body = rows.map((cells) => row('td', cells)).join('\n')
  return `<table>${title ? tag('caption', title) : ''}<thead>${row('th', header)}</thead><tbody>${body}</tbody></table>${footnote ? tag('p', footnote, 'small') : ''}`
}

function blockHtml(block: Block, subheading: string): string {
  switch (block.kind) {
    case 'paragraph':
      return tag('p', block.text, block.style)
    case 'subheading':
      return tag(subheading, block.text)
    case 'list':
      return `<ol>${block.items.map((item) => tag('li', item, block.style)).join('')}</ol>`
    case 'tiles':
      return `<div class="tiles">${block.tiles.map(({ value, label }) => `<p>${tag('strong', value)}${tag('span', label, 'small')}</p>`).join('')}</div>`
    case 'figures':
      return `<div class="figures">${block.figures.map(figureHtml).join('')}</div>`
    case 'table':
      return tableHtml(block)
    case 'terms':
      return `<dl>${block.terms.map(([term, meaning]) => tag('dt', term) + tag('dd', meaning)).join('')}</dl>`
  }
}

/** One file that needs nothing else, and whose policy lets it fetch and run nothing. */
export function reportHtml({ title, byline, logo, paper, summary, brief, annex }: Report): string {
  const section = ({ title, blocks }: Chapter): string =>
    `<section>${tag('h2', title)}${blocks.map((block) => blockHtml(block, 'h3')).join('\n')}</section>`
  const annexParts = annex.length ? [tag('h2', ANNEX_TITLE, 'annex'), ...annex.map(section)] : []
  const sections = [...brief.map(section), ...annexParts]
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
${tag('title', title)}
<style>${style}@page { size: ${paper}; }</style>
</head>
<body>
<header><div>${tag('h1', title)}${tag('p', byline, 'small')}</div>${logo ? `<img alt="Logo" src="${logo}">` : ''}</header>
<main><section>${summary.map((block) => blockHtml(block, 'h2')).join('\n')}</section>
${sections.join('\n')}</main>
</body>
</html>
`
}
