// `references NAME SEED COUNT` prints the first outputs of a reference implementation.
#include <Random123/philox.h>
#include <Random123/threefry.h>
#include <gsl/gsl_rng.h>

#include <cstdio>
#include <random>
#include <string>

int main(int, char** argv) {
  const std::string name = argv[1];
  const uint32_t seed = std::stoul(argv[2]), count = std::stoul(argv[3]);
  auto print = [&](const char* own, auto next) {
    if (name == own) for (uint32_t i = 0; i < count; i++) printf("%lu\n", (unsigned long)next());
  };
  print("std-minstd_rand0", std::minstd_rand0(seed));
  print("std-ranlux24", std::ranlux24(seed));
  print("std-ranlux24_base", std::ranlux24_base(seed));
  print("std-mt19937", std::mt19937(seed));
  uint32_t drawn = 0;
  print("r123-philox", [&] { uint32_t at = drawn++; return r123::Philox4x32()({{at / 4, 0, 0, 0}}, {{seed, 0}}).v[at % 4]; });
  print("r123-threefry", [&] { uint32_t at = drawn++; return r123::Threefry4x32()({{at / 4, 0, 0, 0}}, {{seed, 0, 0, 0}}).v[at % 4]; });
  std::mt19937_64 wide(seed);
  uint64_t halves = 0;
  print("std-mt19937_64", [&] { return drawn++ % 2 ? uint32_t(halves) : uint32_t((halves = wide()) >> 32); });
  for (auto type = gsl_rng_types_setup(); *type; type++) {
    if (name != std::string("gsl-") + (*type)->name) continue;
    gsl_rng* rng = gsl_rng_alloc(*type);
    gsl_rng_set(rng, seed);
    print(name.c_str(), [&] { return gsl_rng_get(rng); });
  }
}
