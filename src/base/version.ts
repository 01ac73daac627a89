/** The version of this package, as results record it. */
export const version: string = __VERSION__;
