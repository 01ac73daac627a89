// needs: -DHAVE_INLINE -lgsl
// The fill of bench/rows/2-sobol.js: 2^24 floats, as points of 32 coordinates.
#include <gsl/gsl_qrng.h>

#include <vector>

#include "peer.h"

int main(int, char** argv) {
  wanted = argv[1];
  constexpr size_t dimension = 32;
  std::vector<float> values(1 << 24);
  report("fill", values.size(), [&] {
    gsl_qrng* points = gsl_qrng_alloc(gsl_qrng_sobol, dimension);
    double point[dimension];
    for (size_t at = 0; at < values.size(); at += dimension) {
      gsl_qrng_get(points, point);
      for (size_t axis = 0; axis < dimension; axis++) values[at + axis] = point[axis];
    }
    gsl_qrng_free(points);
    return values.back() * 1e6;
  });
}
