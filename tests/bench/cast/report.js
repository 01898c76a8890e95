/** Three significant digits, without an exponent. */
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });

export const ratio = (value) => `${figure(value)}×`;

export function printTable(title, header, rows) {
  const lines = [header, header.map((_, i) => (i ? '--:' : '---')), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
