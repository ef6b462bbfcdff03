const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
}

/** Text that stays text in HTML and XML, in content and in quoted attributes. What XML cannot hold becomes U+FFFD. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"']|[^ -\ufffd]/g, (character) => ENTITIES[character] ?? '\ufffd')

/** For text that people read, in which a control character shows as a space. */
export const escapeForDisplay = (text: string): string => escapeMarkup(text.replace(/[^\P{Cc}\n\t]/gu, ' '))
