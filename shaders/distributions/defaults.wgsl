// @fallback
// Sizes that a user's shader may declare for itself, and one switch for fills.

// The length of the arrays of multivariate laws.
const RNG_COMPONENTS = 4u;
const RNG_POOL_REGISTERS = 32u;
// True where the host has checked every parameter already.
const RNG_PARAMETERS_CHECKED = false;
