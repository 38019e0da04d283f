// Draws docs/performance.svg from the table of reads in docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';

const [WIDTH, LEFT, LONGEST_BAR, LINE] = [640, 130, 440, 20];

const [table] = /^\| Read +\| kithgraph.*\n(\|.*\n)+/m.exec(
  readFileSync('docs/performance.md', 'utf8'),
);
const [[, ...names], , ...rows] = table
  .trim()
  .split('\n')
  .map((line) => line.split(/ *\| */).slice(1, -1));

const parts = [];
let y = 4;
for (const [title, ...times] of rows) {
  parts.push(`<text x="8" y="${(y += LINE)}" font-weight="bold">${title}, in milliseconds</text>`);
  for (const [at, time] of times.entries()) {
    const length = Math.round((LONGEST_BAR * time) / Math.max(...times));
    const fill = at === 0 ? '#0969da' : '#afb8c1';
    parts.push(
      `<text x="${LEFT - 8}" y="${(y += LINE)}" text-anchor="end">${names[at]}</text>`,
      `<rect x="${LEFT}" y="${y - 12}" width="${length}" height="15" fill="${fill}"/>`,
      `<text x="${LEFT + length + 6}" y="${y}">${time}</text>`,
    );
  }
  y += LINE / 2;
}

writeFileSync(
  'docs/performance.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
${parts.join('\n')}
</svg>
`,
);
