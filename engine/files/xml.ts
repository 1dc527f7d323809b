const NAMED: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Keeps text from being read as markup. Each format deals with control characters in its own way first. */
export function escapeMarkup(text: string, entities: 'named' | 'numeric'): string {
  return text.replace(/[&<>"]/g, (mark) => (entities === 'named' ? NAMED[mark] : `&#${mark.charCodeAt(0)};`));
}
