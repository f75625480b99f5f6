function cell(text: string): string {
  // A spreadsheet runs a cell that starts like a formula, even in quotes.
  const inert = /^(\s*[-=+@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One record, without its line break. Whatever the cells hold, a spreadsheet shows it as text. */
export function csvLine(cells: readonly string[]): string {
  return cells.map(cell).join();
}
