// The critical 2D Ising model, written plainly for a CPU.
#include <cmath>
#include <numeric>
#include <vector>

#include "peer.h"

constexpr int L = 1024, N = L * L;
const double BETA = 0.44068679350977147;

int main(int, char** argv) {
  wanted = argv[1];
  Xoshiro rng;
  std::vector<int16_t> s(N, 1);  // not char: its stores would alias the generator's state
  const uint32_t accept[] = {~0u, ~0u, ~0u, uint32_t(exp(-4 * BETA) * 0x1p32), uint32_t(exp(-8 * BETA) * 0x1p32)};
  report("metropolis", 40.0 * N, [&] {
    for (int half = 0; half < 80; half++)
      for (int y = 0; y < L; y++) {
        int16_t *row = &s[y * L], *up = &s[(y + L - 1) % L * L], *down = &s[(y + 1) % L * L];
        for (int x = (y + half) & 1; x < L; x += 2) {
          int field = row[x] * (up[x] + down[x] + row[(x + 1) & (L - 1)] + row[(x - 1) & (L - 1)]);
          row[x] *= 1 - 2 * (rng() <= accept[field / 2 + 2]);
        }
      }
    return s[0];
  });

  // Colours in separate arrays and one xoshiro128+ per column, so that the compiler vectorises the row loop.
  report("metropolis-simd", 200.0 * N, [&] {
    constexpr int W = L / 2;
    static int32_t colour[2][L][W + 2];
    uint32_t a[W], b[W], c[W], d[W];
    const uint32_t accept4 = accept[3], accept8 = accept[4];
    for (int x = 0; x < W; x++) a[x] = rng(), b[x] = rng(), c[x] = rng(), d[x] = rng();
    for (int half = 0; half < 400; half++)
      for (int y = 0; y < L; y++) {
        auto& other = colour[~half & 1];
        int32_t *row = colour[half & 1][y], *up = other[(y + L - 1) % L], *down = other[(y + 1) % L];
        int32_t *level = other[y], *beside = level + ((y + half) & 1 ? 1 : -1);
#pragma GCC ivdep
        for (int x = 0; x < W; x++) {
          uint32_t u = a[x] + d[x], t = b[x] << 9;
          c[x] ^= a[x], d[x] ^= b[x], b[x] ^= c[x], a[x] ^= d[x], c[x] ^= t, d[x] = d[x] << 11 | d[x] >> 21;
          int32_t spin = row[x + 1];
          int unlike = (spin ^ up[x + 1]) + (spin ^ down[x + 1]) + (spin ^ level[x + 1]) + (spin ^ beside[x + 1]);
          row[x + 1] = spin ^ ((unlike > 1) | (u < (unlike ? accept4 : accept8)));
        }
        row[0] = row[W], row[W + 1] = row[1];
      }
    return colour[0][3][3];
  });

  const uint32_t bond = (1 - exp(-2 * BETA)) * 0x1p32;
  std::vector<int> parent(N);
  auto root = [&](int i) { while (parent[i] != i) i = parent[i] = parent[parent[i]]; return i; };
  auto join = [&](int i, int j) { i = root(i), j = root(j); parent[std::max(i, j)] = std::min(i, j); };
  report("swendsen-wang", 20.0 * N, [&] {
    for (int sweep = 0; sweep < 20; sweep++) {
      std::iota(parent.begin(), parent.end(), 0);
      for (int i = 0; i < N; i++)
        for (int j : {(i & ~(L - 1)) | ((i + 1) & (L - 1)), (i + L) & (N - 1)})
          if ((s[i] == s[j]) & (rng() < bond)) join(i, j);
      for (int i = 0; i < N; i++) s[i] = parent[i] == i ? 1 - 2 * int(rng() >> 31) : s[parent[i]];
    }
    return s[0];
  });
}
