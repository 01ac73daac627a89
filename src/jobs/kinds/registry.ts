import { checkChoice } from '../../base/checks.js';
import type { Kind } from '../kind.js';
import { annealing } from './annealing.js';
import { chains } from './chains.js';
import { cooling } from './cooling.js';
import { integral, mean } from './estimates.js';
import { lattice } from './lattice.js';
import { nested } from './nested.js';
import { particles } from './particles.js';
import { posterior } from './posterior.js';
import { reactions } from './reactions.js';
import { walkers } from './walkers.js';
import { variableWalks, walks } from './walks.js';

export const KINDS: Readonly<Record<string, Kind>> = {
  lattice,
  chains,
  particles,
  nested,
  walkers,
  reactions,
  cooling,
  walks,
  'variable-walks': variableWalks,
  integral,
  mean,
  posterior,
  anneal: annealing,
};

export const DEFAULT_KIND = 'lattice';

export const kindNamed = (name: unknown): Kind => KINDS[checkChoice('kind', name, Object.keys(KINDS))];
