import { expect, test } from 'vitest'
import { escapeForDisplay, escapeMarkup } from '../../src-main/results/markup'

test('markup stays text, and a control character is marked in data and is a space on a page', () => {
  const name = `<b a="1" c='2'>&\v😀`
  expect(escapeMarkup(name)).toBe('&lt;b a=&quot;1&quot; c=&#39;2&#39;&gt;&amp;\ufffd😀')
  expect(escapeForDisplay(name)).toBe('&lt;b a=&quot;1&quot; c=&#39;2&#39;&gt;&amp; 😀')
})
