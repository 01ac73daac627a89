// needs: -DHAVE_INLINE -lgsl
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include <vector>

#include "peer.h"

int main(int, char** argv) {
  wanted = argv[1];
  for (auto type : {gsl_rng_minstd, gsl_rng_ranmar, gsl_rng_ranlux389, gsl_rng_mt19937}) {
    if (wanted != type->name) continue;
    gsl_rng* rng = gsl_rng_alloc(type);
    std::vector<uint32_t> out(type == gsl_rng_ranlux389 ? 1 << 21 : 1 << 24);
    report(type->name, out.size(), [&] { for (auto& x : out) x = gsl_rng_get(rng); return out[5]; });
  }
  const long n = 1 << 24;
  gsl_rng* mt = gsl_rng_alloc(gsl_rng_mt19937);
  report("ziggurat", n, [&] { double s = 0; for (long i = 0; i < n; i++) s += gsl_ran_gaussian_ziggurat(mt, 1); return s > 0; });
}
