// The direction numbers of Sobol' points in a box of up to 64 axes. They are not those of Joe and Kuo, which wider boxes
// have, because a seed keeps its points. Each axis was the best of 24 at spreading evenly in its planes with the earlier ones.
import { reverseBits } from './sobol/directions.js';

/** For each axis after the first: its primitive polynomial, and its initial numbers. */
const AXES = `
  3 1, 7 1 1, 11 1 3 1, 13 1 1 5, 19 1 3 5 15, 25 1 1 3 9, 37 1 1 1 15 25, 41 1 1 5 9 21, 47 1 3 7 3 27, 55 1 3 5 1 9,
  59 1 1 1 7 29, 61 1 3 5 13 7, 67 1 1 7 9 23 57, 91 1 3 1 9 15 25, 97 1 3 7 3 29 15, 103 1 3 1 15 27 41,
  109 1 1 1 5 11 55, 115 1 3 3 3 29 7, 131 1 3 3 15 23 9 91, 137 1 1 5 3 1 55 29, 143 1 1 3 9 1 37 49,
  145 1 1 1 9 21 5 5, 157 1 3 1 5 7 45 119, 167 1 3 7 13 9 43 95, 171 1 1 7 7 11 55 97, 185 1 3 3 7 15 19 103,
  191 1 1 3 9 31 27 65, 193 1 1 7 3 21 29 119, 203 1 3 5 11 31 13 113, 211 1 1 5 13 7 61 25, 213 1 1 7 11 21 41 11,
  229 1 1 1 1 15 15 89, 239 1 1 1 15 13 31 37, 241 1 3 3 9 17 35 69, 247 1 3 5 7 21 25 5, 253 1 1 3 13 31 1 1,
  285 1 3 1 9 5 23 9 69, 299 1 1 5 15 11 13 73 189, 301 1 1 3 5 21 19 43 181, 333 1 1 7 3 29 53 75 41,
  351 1 3 3 1 21 7 109 175, 355 1 3 5 13 3 21 127 209, 357 1 3 3 15 1 5 25 189, 361 1 1 3 1 27 11 5 41,
  369 1 3 5 9 9 7 9 35, 391 1 3 7 13 23 11 29 131, 397 1 3 1 7 25 33 63 101, 425 1 1 7 11 13 59 5 255,
  451 1 3 7 7 19 59 27 73, 463 1 1 1 5 1 45 97 5, 487 1 3 7 11 19 1 49 59, 501 1 1 7 5 25 9 63 251,
  529 1 1 5 7 29 53 1 171 333, 539 1 1 1 1 9 53 9 171 309, 545 1 3 3 7 1 15 33 65 357, 557 1 3 5 5 21 63 101 165 97,
  563 1 1 1 11 29 27 103 221 87, 601 1 1 5 1 29 47 99 111 129, 607 1 3 5 9 21 5 49 137 293,
  617 1 1 3 11 5 45 37 183 305, 623 1 1 1 11 7 61 69 127 209, 631 1 3 1 15 19 49 5 79 359,
  637 1 1 7 9 25 25 37 49 249`;

/** For each of the 32 bits of a point's number, what it adds to the digits of each axis. The leading digit is bit 0. */
export function sobolColumns(dimensions: number): Uint32Array {
  const columns = new Uint32Array(32 * dimensions);
  for (let k = 0; k < 32; k++) columns[k * dimensions] = 1 << k;
  AXES.split(',', dimensions - 1).forEach((text, i) => {
    const [polynomial, ...initial] = text.trim().split(' ').map(Number);
    const own = initial.map((number, k) => reverseBits(number << (31 - k)));
    for (let k = own.length, degree = k; k < 32; k++) {
      own[k] = own[k - degree] << degree;
      for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) own[k] ^= own[k - back];
    }
    own.forEach((column, k) => (columns[k * dimensions + i + 1] = column));
  });
  return columns;
}
