// needs: -DHAVE_INLINE -lgsl
// The integrand of bench/rows/2-integration.js: the product of (0.5 + x) over the axes, whose integral is 1.
#include <gsl/gsl_monte_plain.h>
#include <gsl/gsl_qrng.h>

#include <cmath>
#include <cstdlib>
#include <vector>

#include "peer.h"

static double product(double* x, size_t dimensions, void*) {
  double value = 1;
  for (size_t i = 0; i < dimensions; i++) value *= 0.5 + x[i];
  return value;
}

static bool checked(double mean) {
  if (std::abs(mean - 1) > 0.05) std::exit(1);
  return true;
}

int main(int, char** argv) {
  wanted = argv[1];
  for (size_t dimensions : {3, 32}) {
    const size_t count = (1 << 25) / dimensions;
    std::vector<double> low(dimensions, 0), high(dimensions, 1), x(dimensions);
    report("plain" + std::to_string(dimensions), count, [&] {
      gsl_monte_function f{product, dimensions, nullptr};
      double mean, error;
      gsl_monte_plain_integrate(&f, low.data(), high.data(), dimensions, count, gsl_rng_alloc(gsl_rng_mt19937),
                                gsl_monte_plain_alloc(dimensions), &mean, &error);
      return checked(mean);
    });
    report("quasi-random" + std::to_string(dimensions), count, [&] {
      gsl_qrng* points = gsl_qrng_alloc(gsl_qrng_sobol, dimensions);
      double sum = 0;
      for (size_t i = 0; i < count; i++) gsl_qrng_get(points, x.data()), sum += product(x.data(), dimensions, nullptr);
      return checked(sum / count);
    });
  }
}
