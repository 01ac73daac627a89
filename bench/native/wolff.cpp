// Wolff clusters of the critical 2D Ising model, written plainly for a CPU. Items are flipped spins.
#include <cmath>
#include <vector>

#include "peer.h"

template <int L> void reportWolff(const char* name) {
  if (name != wanted) return;
  constexpr int N = L * L;
  constexpr long FLIPS = 20'000'000;
  const uint32_t bond = (1 - exp(-2 * 0.44068679350977147)) * 0x1p32;
  Xoshiro rng;
  std::vector<int16_t> s(N, 1);  // not char: its stores would alias the generator's state
  std::vector<int> queue(N);
  // A run ends with a whole cluster, which makes it up to 3% longer or shorter than it is counted.
  long flipped = 0;
  report(name, FLIPS, [&] {
    while (flipped < FLIPS) {
      int tail = 1;
      const int old = s[queue[0] = rng() % N];
      s[queue[0]] = -old;
      for (int head = 0; head < tail; head++) {
        const int i = queue[head], row = i & ~(L - 1);
        for (int j : {row | ((i + 1) & (L - 1)), row | ((i - 1) & (L - 1)), (i + L) & (N - 1), (i - L) & (N - 1)})
          if (s[j] == old && rng() < bond) s[queue[tail++] = j] = -old;
      }
      flipped += tail;
    }
    flipped -= FLIPS;
    return s[0];
  });
}

int main(int, char** argv) {
  wanted = argv[1];
  reportWolff<16>("16");
  reportWolff<1024>("1024");
}
