// Ising spins on a random graph and in a ±J glass, written plainly for a CPU.
#include <cmath>
#include <vector>

#include "peer.h"

// Metropolis on 4,096 vertices with 12,288 random edges. Each spin keeps its local field, which changes only when a
// neighbour flips.
void random_graph() {
  constexpr int N = 4096, REPLICAS = 256, SWEEPS = 10;
  constexpr float BETA = 0.5f;
  struct Bond { int to; float weight; };
  Xoshiro rng;
  std::vector<std::vector<Bond>> lists(N);
  for (int edge = 0; edge < 3 * N; edge++) {
    int a = rng() % N, b = (a + 1 + rng() % (N - 1)) % N;
    float weight = rng() * 0x1p-31f - 1;
    lists[a].push_back({b, weight}), lists[b].push_back({a, weight});
  }
  std::vector<Bond> bonds;
  std::vector<int> start{0};
  for (auto& list : lists) bonds.insert(bonds.end(), list.begin(), list.end()), start.push_back(bonds.size());
  std::vector<float> spins(N * REPLICAS, 1), fields(N * REPLICAS);
  for (int at = 0; at < N * REPLICAS; at++)
    for (auto [to, weight] : lists[at % N]) fields[at] += weight;
  report("random-graph", 1.0 * SWEEPS * N * REPLICAS, [&] {
    for (int replica = 0; replica < REPLICAS; replica++) {
      float *s = &spins[replica * N], *field = &fields[replica * N];
      for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int i = 0; i < N; i++) {
          float cost = 2 * BETA * s[i] * field[i];
          if (cost > 0 && rng() * 0x1p-32f >= expf(-cost)) continue;
          s[i] = -s[i];
          for (int k = start[i]; k < start[i + 1]; k++) field[bonds[k].to] += 2 * s[i] * bonds[k].weight;
        }
    }
    return spins[0] > 0;
  });
}

// Metropolis with a table on 16³ sites, two replicas of each sample at 8 betas, and an exchange after every sweep. The
// energies follow the flips.
void glass() {
  static constexpr int L = 16, N = L * L * L, SAMPLES = 128, BETAS = 8, SWEEPS = 8;
  Xoshiro rng;
  double beta[BETAS];
  uint32_t accept[BETAS][7];
  for (int b = 0; b < BETAS; b++) {
    beta[b] = 0.7 + 0.025 * b;
    for (int k = 0; k < 7; k++) accept[b][k] = k < 4 ? ~0u : uint32_t(exp(-4 * beta[b] * (k - 3)) * 0x1p32);
  }
  std::vector<int16_t> couplings(SAMPLES * 3 * N), spins(SAMPLES * 2 * BETAS * N);
  for (auto& value : couplings) value = rng() >> 31 ? 1 : -1;
  for (auto& value : spins) value = 1;
  std::vector<int> energy(SAMPLES * 2 * BETAS), holder(SAMPLES * 2 * BETAS);
  for (size_t i = 0; i < holder.size(); i++) holder[i] = i;
  report("glass", 2.0 * SWEEPS * N * SAMPLES * BETAS, [&] {
    for (int ladder = 0; ladder < 2 * SAMPLES; ladder++) {
      const int16_t *jx = &couplings[ladder / 2 * 3 * N], *jy = jx + N, *jz = jy + N;
      int* held = &holder[ladder * BETAS];
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int b = 0; b < BETAS; b++) {
          int16_t* s = &spins[held[b] * N];
          int change = 0;
          for (int half = 0; half < 2; half++)
            for (int z = 0; z < L; z++)
              for (int y = 0; y < L; y++) {
                auto row = [](int y, int z) { return ((z & (L - 1)) * L + (y & (L - 1))) * L; };
                int here = row(y, z), up = row(y - 1, z), down = row(y + 1, z), front = row(y, z - 1), back = row(y, z + 1);
                for (int x = (y + z + half) & 1; x < L; x += 2) {
                  int i = here + x, left = here + ((x - 1) & (L - 1)), right = here + ((x + 1) & (L - 1));
                  int pairs = s[i] * (jx[i] * s[right] + jx[left] * s[left] + jy[i] * s[down + x] + jy[up + x] * s[up + x] +
                                      jz[i] * s[back + x] + jz[front + x] * s[front + x]);
                  int flips = rng() <= accept[b][pairs / 2 + 3];
                  s[i] *= 1 - 2 * flips;
                  change += 2 * pairs * flips;
                }
              }
          energy[held[b]] += change;
        }
        for (int b = 0; b + 1 < BETAS; b++)
          if (rng() * 0x1p-32 < exp((beta[b] - beta[b + 1]) * (energy[held[b]] - energy[held[b + 1]])))
            std::swap(held[b], held[b + 1]);
      }
    }
    return energy[0];
  });
}

int main(int, char** argv) {
  wanted = argv[1];
  random_graph();
  glass();
}
