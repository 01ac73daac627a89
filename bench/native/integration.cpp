// needs: -DHAVE_INLINE -lgsl
// The integrands of bench/rows/2-integration.js, whose integrals are 1: the product of (0.5 + x) over the axes, and a peak.
#include <gsl/gsl_monte_plain.h>
#include <gsl/gsl_monte_vegas.h>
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

static double peak(double* x, size_t, void*) {
  double squares = 0;
  for (int i = 0; i < 8; i++) squares += (x[i] - (0.35 + 0.04 * i)) * (x[i] - (0.35 + 0.04 * i));
  static const double height = std::pow(0.06 * std::sqrt(2 * M_PI), -8);
  return height * std::exp(squares * (-0.5 / (0.06 * 0.06)));
}

// As in GSL's manual, a first call only adapts the grid. Each call makes 5 iterations, and the first gets a quarter of the points.
static double vegasError(gsl_rng* rng) {
  const size_t count = 1 << 22;
  std::vector<double> low(8, 0), high(8, 1);
  gsl_monte_function f{peak, 8, nullptr};
  gsl_monte_vegas_state* state = gsl_monte_vegas_alloc(8);
  double mean, error;
  for (size_t calls : {count / 4 / 5, 3 * count / 4 / 5})
    gsl_monte_vegas_integrate(&f, low.data(), high.data(), 8, calls, rng, state, &mean, &error);
  gsl_monte_vegas_free(state);
  checked(mean);
  return error;
}

int main(int, char** argv) {
  wanted = argv[1];
  // Its items are 1 / error², from a run of its own.
  gsl_rng* rng = gsl_rng_alloc(gsl_rng_mt19937);
  if (wanted == "vegas") report("vegas", std::pow(vegasError(rng), -2), [&] { return vegasError(rng) > 0; });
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
