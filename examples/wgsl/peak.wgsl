// A normal density in the middle of the unit cube. Nearly all of it lies inside, so its integral is close to 1.
// montegpu integrate peak.wgsl --box 0:1 --dimension 6 --method vegas
const width = 0.1;

fn integrand(x: RngPoint) -> f32 {
  var squares = 0.0;
  for (var i = 0; i < RNG_DIMENSION; i++) { squares += (x[i] - 0.5) * (x[i] - 0.5); }
  return exp(-squares / (2 * width * width)) / pow(width * sqrt(2 * RNG_PI), RNG_DIMENSION);
}
