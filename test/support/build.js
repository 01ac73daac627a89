// The tests of the command line run dist/, so it must be fresh however Vitest was started.
export { setUp as setup } from '../../scripts/setup.js';
