import { checkChoice } from '../../base/checks.js';
import type { Kind } from '../kind.js';
import { lattice } from './lattice.js';

export const KINDS: Readonly<Record<string, Kind>> = { lattice };

export const DEFAULT_KIND = 'lattice';

export const kindNamed = (name: unknown): Kind => KINDS[checkChoice('kind', name, Object.keys(KINDS))];
