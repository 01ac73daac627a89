// Four walks on one canvas, to one scale.
import { COLOURS } from '../../shell/chart.js';

export const SHOWN = 4;
/** The share of its tile that the largest walk fills. */
const FILL = 0.88;

type Spot = [x: number, y: number];

/** From the middle of the walk's box. A cubic walk is seen askew, so that no site hides another. */
function project(walk: Int32Array, dimension: number): Spot[] {
  const spots = Array.from({ length: walk.length / dimension }, (_, site): Spot => {
    const [x, y, z] = walk.subarray(site * dimension, (site + 1) * dimension);
    return dimension === 2 ? [x, y] : [0.88 * x + 0.48 * z, 0.92 * y + 0.19 * x - 0.34 * z];
  });
  const [x0, y0] = [0, 1].map((axis) => {
    const along = spots.map((spot) => spot[axis]);
    return (Math.min(...along) + Math.max(...along)) / 2;
  });
  return spots.map(([x, y]) => [x - x0, y - y0]);
}

export function drawWalks(canvas: HTMLCanvasElement, walks: Int32Array[], dimension: number): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const tile = canvas.width / 2;
  const paths = walks.map((walk) => project(walk, dimension));
  const scale = (FILL * tile) / (2 * Math.max(1, ...paths.flat(2)));
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.lineWidth = Math.min(8, Math.max(1.5, scale / (dimension === 2 ? 2.5 : 5)));
  context.lineCap = 'round';
  paths.forEach((path, place) => {
    const at = ([x, y]: Spot): Spot => [
      tile * ((place % 2) + 0.5) + scale * x,
      tile * ((place >> 1) + 0.5) - scale * y,
    ];
    for (let site = 1; site < path.length; site++) {
      // From blue at the first site to amber at the last.
      context.strokeStyle = `hsl(${208 + (187 * site) / path.length} 85% 69%)`;
      context.beginPath();
      context.moveTo(...at(path[site - 1]));
      context.lineTo(...at(path[site]));
      context.stroke();
    }
    context.fillStyle = COLOURS.text;
    for (const end of [path[0], path[path.length - 1]]) {
      context.beginPath();
      context.arc(...at(end), context.lineWidth + 2, 0, 2 * Math.PI);
      context.fill();
    }
  });
}
