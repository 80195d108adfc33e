/** Sentences in the reader's language. The server's events hold keys, and the pages' own text is English. */

/** @type {{phrases: Record<string, string>, text: Record<string, string>}} */
const book = await (await fetch(`/words/${document.documentElement.lang}.json`)).json();

/** @param {string} sentence @param {Record<string, unknown>} blanks */
const fill = (sentence, blanks) => sentence.replace(/\{(\w+)\}/g, (_, name) => String(blanks[name] ?? "…"));

/**
 * The sentence for a phrase key from the server. An unknown key stands for itself.
 * @param {string} key @param {Record<string, unknown>} [blanks]
 */
export const say = (key, blanks = {}) => fill(book.phrases[key] ?? key, blanks);

/**
 * Translate a sentence. Write it out whole at the call, so that it can be extracted.
 * @param {string} english @param {Record<string, unknown>} [blanks]
 */
export const t = (english, blanks = {}) => fill(book.text[english] ?? english, blanks);

/**
 * The word for where a control or an indication stands. It may have a word of its own.
 * @param {string | number | boolean} value @param {string} [name] The control's or the indication's.
 */
export const sayValue = (value, name = "") =>
  book.phrases[`value.${name.split("_")[0]}.${value}`] ?? book.phrases[`value.${value}`] ?? String(value);
