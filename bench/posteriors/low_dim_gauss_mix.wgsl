// A mixture of two normals. The axes are the lower mean, the gap to the higher, both sigmas and the share of the first.

@group(0) @binding(0) var<storage> data: array<f32>;

fn observe(x: RngPoint) -> array<f32, 5> {
  return array(x[0], x[0] + x[1], x[2], x[3], x[4]);
}

fn log_density(x: RngPoint) -> f32 {
  let mu = vec2f(x[0], x[0] + x[1]);
  let sigma = vec2f(x[2], x[3]);
  let shares = vec2f(x[4], 1 - x[4]);
  let heights = log(shares / sigma);
  var sum = 4 * log(shares.x * shares.y) - (dot(mu, mu) + dot(sigma, sigma)) / 8;
  for (var i = 0u; i < arrayLength(&data); i++) {
    let z = (data[i] - mu) / sigma;
    let terms = heights - z * z / 2;
    sum += max(terms.x, terms.y) + log(1 + exp(-abs(terms.x - terms.y)));
  }
  return sum;
}

fn gradient(x: RngPoint) -> RngPoint {
  let mu = vec2f(x[0], x[0] + x[1]);
  let sigma = vec2f(x[2], x[3]);
  let shares = vec2f(x[4], 1 - x[4]);
  let heights = log(shares / sigma);
  var counts = vec2f();
  var sums = vec2f();
  var squares = vec2f();
  for (var i = 0u; i < arrayLength(&data); i++) {
    let z = (data[i] - mu) / sigma;
    let terms = heights - z * z / 2;
    let first = 1 / (1 + exp(min(terms.y - terms.x, 80)));
    let weights = vec2f(first, 1 - first);
    counts += weights;
    sums += weights * z;
    squares += weights * z * z;
  }
  let by_mu = sums / sigma - mu / 4;
  let by_sigma = (squares - counts) / sigma - sigma / 4;
  let by_shares = (counts + 4) / shares;
  return array(by_mu.x + by_mu.y, by_mu.y, by_sigma.x, by_sigma.y, by_shares.x - by_shares.y);
}
