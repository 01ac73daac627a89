// The pivot algorithm for self-avoiding walks, written plainly for a CPU. Items are attempts. Both forms turn the shorter
// arm: one finds collisions in a hash table, outward from the pivot, and one skips ahead as shaders/walks/pivot.wgsl does.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "peer.h"

template <int D, int N> struct Walk {
  using Site = std::array<int, D>;
  struct Slot {
    uint64_t key;
    uint32_t attempt;
  };
  static constexpr int SYMMETRIES = D == 2 ? 7 : 47, BITS = 34 - __builtin_clz(N);

  std::vector<Site> sites = std::vector<Site>(N + 1);
  std::vector<Slot> table = std::vector<Slot>(1 << BITS);
  Xoshiro rng;
  uint32_t attempt = 0;
  int pivot, outward, arm;
  Site centre, axes, signs;

  Walk() {
    for (int i = 0; i <= N; i++) sites[i][0] = i - N / 2;
  }

  Site fixed(int i) const { return sites[pivot - outward * i]; }

  Site moved(int i) const {
    const Site& site = sites[pivot + outward * i];
    Site image;
    for (int a = 0; a < D; a++) image[a] = centre[a] + signs[a] * (site[axes[a]] - centre[axes[a]]);
    return image;
  }

  // False if this attempt has put the site there before.
  bool insert(const Site& site) {
    uint64_t key = 0;
    for (int x : site) key = key << 16 | uint16_t(x);
    for (uint64_t at = key * 0x9e3779b97f4a7c15 >> (64 - BITS);; at = (at + 1) & ((1 << BITS) - 1)) {
      if (table[at].attempt != attempt) return table[at] = {key, attempt}, true;
      if (table[at].key == key) return false;
    }
  }

  bool avoidsByHashing() {
    for (int i = 1; i <= std::max(arm, N - arm); i++)
      if ((i <= N - arm && !insert(fixed(i))) || (i <= arm && !insert(moved(i)))) return false;
    return true;
  }

  bool avoidsBySkipping() const {
    for (int j = 1, width; j <= arm; j += width) {
      const Site probe = moved(j);
      width = arm - j + 1;
      for (int i = 0, gap; i <= N - arm; i += gap - width + 1) {
        gap = 0;
        for (int a = 0; a < D; a++) gap += abs(probe[a] - fixed(i)[a]);
        if (gap == 0) return false;
        width = std::min(width, gap - gap / 4);
      }
    }
    return true;
  }

  uint64_t run(long attempts, bool hashing) {
    uint64_t accepted = 0;
    for (; attempts > 0; attempts--) {
      const int choice = uint64_t(rng()) * (N * SYMMETRIES) >> 32, bond = choice / SYMMETRIES;
      const int symmetry = 1 + choice % SYMMETRIES;
      const bool tail = bond >= N / 2;
      attempt++, pivot = bond + !tail, outward = tail ? 1 : -1, arm = tail ? N - pivot : pivot, centre = sites[pivot];
      for (int a = 0; a < D; a++) axes[a] = (a + (symmetry >> (D + 1))) % D, signs[a] = symmetry >> a & 1 ? -1 : 1;
      if (symmetry >> D & 1) std::swap(axes[0], axes[1]);
      if (!(hashing ? avoidsByHashing() : avoidsBySkipping())) continue;
      for (int i = 1; i <= arm; i++) sites[pivot + outward * i] = moved(i);
      accepted++;
    }
    return accepted;
  }
};

template <int D, int N> void reportPivot(long attempts) {
  Walk<D, N> walk;
  const std::string size = std::to_string(D) + "d-" + std::to_string(N);
  report("hashing-" + size, attempts, [&] { return walk.run(attempts, true); });
  report("skipping-" + size, attempts, [&] { return walk.run(attempts, false); });
}

int main(int, char** argv) {
  wanted = argv[1];
  reportPivot<2, 100>(500'000);
  reportPivot<3, 100>(500'000);
  reportPivot<2, 1000>(100'000);
}
