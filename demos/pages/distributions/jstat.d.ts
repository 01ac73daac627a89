// The part of jStat that the page uses. The package has no types of its own.
declare module 'jstat' {
  type Law = Record<'pdf' | 'cdf' | 'inv', (x: number, ...parameters: number[]) => number>;
  type Name =
    'normal' | 'lognormal' | 'exponential' | 'gamma' | 'beta' | 'chisquare' | 'studentt' | 'cauchy' | 'weibull';
  const jStat: Record<Name, Law> & Record<'poisson' | 'binomial', Pick<Law, 'pdf'>>;
  export default jStat;
}
