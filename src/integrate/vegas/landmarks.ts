// A map is a product over the axes, so a peak that it favours a little on each is favoured hugely in all, and soon the other
// peaks get no point and leave no trace. The weightiest points of every iteration are therefore remembered.
import { volumesAround } from './cells.js';
import { BINS, placeAt, slopeOf } from './map.js';

/** The points that are kept of one iteration. */
const KEPT = 32;

/** A point of the unit cube. `mass` is its part of its iteration's estimate, and `height` the log of the integrand's size. */
export interface Landmark {
  iteration: number;
  mass: number;
  height: number;
  point: number[];
}

/** A point as the device reports it: its place along each axis in bins, and the size of the integrand times the Jacobian. */
export interface Sighting {
  places: number[];
  value: number;
  mass: number;
}

const logJacobian = (edges: readonly Float32Array[], bins: number[]): number =>
  bins.reduce((sum, bin, axis) => sum + Math.log(slopeOf(edges[axis], bin)), 0);

export function landmarksOf(sightings: Sighting[], edges: readonly Float32Array[], iteration: number): Landmark[] {
  const weightiest = sightings.filter(({ mass }) => mass > 0).sort((a, b) => b.mass - a.mass);
  return weightiest.slice(0, KEPT).flatMap(({ places, value, mass }) => {
    const bins = places.map(Math.floor);
    const point = bins.map((bin, axis) => edges[axis][bin] + (slopeOf(edges[axis], bin) * (places[axis] - bin)) / BINS);
    const height = Math.log(value) - logJacobian(edges, bins);
    return height < Infinity ? { iteration, mass, height, point } : [];
  });
}

/** Where a landmark lies under a map, and the value that a point there would now have. */
export function revisit({ height, point }: Landmark, edges: readonly Float32Array[]): Omit<Sighting, 'mass'> {
  const places = point.map((fraction, axis) => placeAt(edges[axis], fraction));
  return { places, value: Math.exp(height + logJacobian(edges, places.map(Math.floor))) };
}

/** The most that one iteration found of the integral in places where a point would now add more than `limit` to a tally. */
export function neglectedMass(
  landmarks: readonly Landmark[],
  edges: readonly Float32Array[],
  cells: Uint32Array,
  limit: number,
): number {
  const volumeAround = volumesAround(cells);
  const masses = new Map<number, number>();
  for (const landmark of landmarks) {
    const { iteration, mass } = landmark;
    const { places, value } = revisit(landmark, edges);
    if (value * volumeAround(places.map((place) => place / BINS)) > limit)
      masses.set(iteration, mass + (masses.get(iteration) ?? 0));
  }
  return Math.max(0, ...masses.values());
}
