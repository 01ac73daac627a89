// Draws the chart of docs/speed.md: `npm run bench -- --json | node bench/chart.js > docs/images/speed.svg`.
import { json } from 'node:stream/consumers';

const { rows, device } = await json(process.stdin);
const drawn = rows.filter(({ ratio, target, ours }) => ratio && target && ours.median > 1e3);

const [LEFT, WIDTH, TOP, STEP] = [430, 400, 56, 22];
const TICKS = [0.1, 0.3, 1, 3, 10, 30];
const bottom = TOP + STEP * drawn.length;
const x = (ratio) => (LEFT + (WIDTH * Math.log(ratio / TICKS[0])) / Math.log(TICKS.at(-1) / TICKS[0])).toFixed(1);
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const grid = TICKS.map(
  (tick) =>
    `<path d="M${x(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? '#888' : '#e3e3e3'}"/>` +
    `<text x="${x(tick)}" y="${bottom + 16}" text-anchor="middle" fill="#555">${tick}×</text>`,
);
const marks = drawn.map(({ work, peer, ratio, target, met }, i) => {
  const y = TOP + STEP * (i + 0.5);
  const colour = met ? '#1f6fb2' : '#d1600f';
  return (
    `<text x="${LEFT - 10}" y="${y + 4}" text-anchor="end">${escaped(work)}<tspan fill="#777"> / ${escaped(peer)}</tspan></text>` +
    `<path d="M${x(target)} ${y}H${x(ratio.median)}" stroke="${colour}" stroke-width="2"/>` +
    `<circle cx="${x(ratio.median)}" cy="${y}" r="4.5" fill="${colour}"/>` +
    `<path d="M${x(target)} ${y - 7}v14" stroke="#222" stroke-width="1.5"/>` +
    `<text x="${Number(x(Math.max(target, ratio.median))) + 9}" y="${y + 4}" fill="${colour}">${ratio.median.toPrecision(2)}×</text>`
  );
});

console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LEFT + WIDTH + 30} ${bottom + 30}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="24" font-size="15" font-weight="bold">Our rate over the peer's, on ${escaped(device.name)}${device.software ? ', a software device' : ''}</text>
<text x="16" y="42" fill="#555">A dot is the measured ratio and a bar is the target. Orange is short of it.</text>
${[...grid, ...marks].join('\n')}
</svg>`);
