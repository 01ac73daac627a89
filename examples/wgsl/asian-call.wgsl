// The discounted payoff of a call on the mean price over 64 dates in a year. At these values its mean is 5.8369.
// montegpu mean asian-call.wgsl --constants strike=100
const spot = 100.0;
const strike = 100.0;
const rate = 0.05;
const volatility = 0.2;
const dates = 64;

fn simulate(rng: ptr<function, Rng>) -> f32 {
  let dt = 1.0 / dates;
  var price = spot;
  var sum = 0.0;
  for (var i = 0; i < dates; i++) {
    price *= exp((rate - volatility * volatility / 2) * dt + volatility * sqrt(dt) * rng_normal(rng));
    sum += price;
  }
  return exp(-rate) * max(sum / dates - strike, 0);
}
