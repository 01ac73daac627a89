// The lab's models, with what is known exactly about each in no field.
import { exactIsing, ising, ISING_CRITICAL_BETA, type Model, potts, xy } from 'montegpu/lattice';

export interface LabModel {
  label: string;
  create(field: number): Model;
  /** As `viewLattice` takes it. */
  states: number;
  criticalTemperature: number;
  /** What `lattice.write` takes for one site. */
  inks: { along: number[]; against: number[] };
  /** What the theory is, for the legend. */
  theory: { energy: string; magnetization: string };
  /** Each takes T / Tc, and is undefined where the theory is silent. */
  energy(relative: number, side: number): number | undefined;
  magnetization(relative: number, side: number): number | undefined;
}

const EXACT = { energy: 'Exact', magnetization: 'Exact, for L = ∞' };

const isingModel: LabModel = {
  label: 'Ising',
  create: (field) => ising({ field }),
  states: 2,
  criticalTemperature: 1 / ISING_CRITICAL_BETA,
  inks: { along: [1], against: [-1] },
  theory: EXACT,
  energy: (relative, side) => exactIsing([side, side], ISING_CRITICAL_BETA / relative).energy,
  // Yang (1952), for the infinite lattice.
  magnetization: (relative) =>
    relative < 1 ? (1 - Math.sinh((2 * ISING_CRITICAL_BETA) / relative) ** -4) ** (1 / 8) : 0,
};

/** Duality fixes the critical point and the energy there: for q > 4, the mean of the two phases (Baxter 1973). */
const pottsModel = (q: number): LabModel => ({
  label: `Potts, ${q} states`,
  create: (field) => potts({ q, field }),
  states: q,
  criticalTemperature: 1 / Math.log(1 + Math.sqrt(q)),
  inks: { along: [0], against: [q >> 1] },
  theory: EXACT,
  energy: (relative) => (relative === 1 ? -1 - 1 / Math.sqrt(q) : undefined),
  magnetization: (relative) => (relative > 1 ? 0 : undefined),
});

/** Hasenbusch (2005). */
const XY_CRITICAL_TEMPERATURE = 0.8929;

/** Nothing is exact here: these are spin waves in the cold, and the first terms of the series in the heat. */
const xyModel: LabModel = {
  label: 'XY',
  create: (field) => xy({ field }),
  states: 0,
  criticalTemperature: XY_CRITICAL_TEMPERATURE,
  inks: { along: [1, 0], against: [-1, 0] },
  theory: { energy: 'Cold and hot limits', magnetization: 'Cold and hot limits' },
  energy(relative) {
    const t = relative * XY_CRITICAL_TEMPERATURE;
    return relative < 0.7 ? -2 + t / 2 + t ** 2 / 16 : relative > 1.7 ? -1 / t - 3 / (8 * t ** 3) : undefined;
  },
  magnetization: (relative, side) =>
    relative < 0.5
      ? (2 * side ** 2) ** ((-relative * XY_CRITICAL_TEMPERATURE) / (8 * Math.PI))
      : relative > 1.7
        ? 0
        : undefined,
};

export const MODELS = {
  ising: isingModel,
  potts3: pottsModel(3),
  potts4: pottsModel(4),
  potts6: pottsModel(6),
  xy: xyModel,
};
