import type { Registry } from '../../base/spec.js';
import type { UpdateMethod } from '../update.js';

export const LOCAL_UPDATES: Registry<UpdateMethod> = {};
