/** Rows of a Markdown table. */
export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export const printHead = (...cells) => (console.log(), printRow(...cells), printRow(...cells.map(() => '---')));

export function printTable(head, rows) {
  printHead(...head);
  for (const row of rows) printRow(...row);
}
