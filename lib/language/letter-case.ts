// Go maps one code point to one. JavaScript's full mapping may give several (ß to SS), so these undo that.

function isOneCodePoint(text: string): boolean {
  return [...text].length === 1;
}

function upperCodePoint(character: string): string {
  const full = character.toUpperCase();
  if (isOneCodePoint(full)) return full;
  // Greek letters with an iota subscript have a one-letter capital eight or nine places on.
  const capitals = [8, 9].map((offset) => String.fromCodePoint(character.codePointAt(0)! + offset));
  return capitals.find((capital) => capital.toLowerCase() === character) ?? character;
}

function lowerCodePoint(character: string): string {
  return character === "İ" ? "i" : character.toLowerCase();
}

export function toUpper(text: string): string {
  return Array.from(text, upperCodePoint).join("");
}

export function toLower(text: string): string {
  return Array.from(text, lowerCodePoint).join("");
}
