// Commands as text, in the quoting of a POSIX shell.

/**
 * Cuts text into arguments. Line ends are blanks, and nothing is expanded. Unlike in a shell, a
 * backslash before an ordinary character stays, so that `\l` and `\:` need no quotes.
 * @param {string} text
 * @returns {string[] | undefined} Nothing if a quote is left open.
 */
export function split(text) {
  const words = [];
  let word;
  for (const [piece, single, double] of text.matchAll(/'([^']*)'|"((?:\\.|[^"\\])*)"|\\\r?\n|\\[ '"\\$#]|./gsu)) {
    if (piece === "'" || piece === '"') return undefined;
    if (/^\\\r?\n$/.test(piece)) continue;
    if (/^[ \t\r\n]$/.test(piece)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? "") + (single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? piece.replace(/^\\(?=.)/, ""));
    }
  }
  return word === undefined ? words : [...words, word];
}

/**
 * The arguments after the output file, of a whole command that was pasted. Others stay as they are.
 * @param {string[]} words
 */
export function withoutProgram(words) {
  if (!/(^|\/)rrd(tool|graph)$/.test(words[0] ?? "")) return words;
  return words.slice(/^graphv?$/.test(words[1]) ? 3 : 2);
}

/** @param {string} word */
export function quote(word) {
  return /^[\w@%+=:,./-][\w@%+=:,./#-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * One option or element a line.
 * @param {string[]} words
 */
export function layOut(words) {
  const isValue = (/** @type {number} */ at) => /^--?[a-z][\w-]*$/i.test(words[at - 1] ?? "") && !/^(--|[A-Z]{3,}[\d.]*:)/.test(words[at]);
  return words.map((word, at) => (isValue(at) ? " " : "\n") + quote(word)).join("").slice(1);
}
