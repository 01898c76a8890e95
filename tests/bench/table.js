/** Rows of a Markdown table. */
export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export const printHead = (...cells) => (console.log(), printRow(...cells), printRow(...cells.map(() => '---')));
