// Plain versions of the algorithms in bench/rows/5-chains.js, on the same models. Rates count steps or events.
#include <array>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "peer.h"

static Xoshiro draw;
static float uniform() { return (draw() >> 8) * 0x1p-24f + 0x1p-25f; }
static float exponential() { return -std::log(uniform()); }
static uint32_t below(uint32_t n) { return uint64_t(draw()) * n >> 32; }

static bool near(double found, double truth, double tolerance) {
  if (!(std::abs(found - truth) < tolerance)) std::exit(1);
  return true;
}

// Random-walk Metropolis on a standard normal, with a triangular matrix on a uniform proposal.
static bool metropolis(long steps) {
  constexpr int D = 7;
  static float matrix[D][D];
  for (int i = 0; i < D; i++)
    for (int j = 0; j <= i; j++) matrix[i][j] = i == j ? 3 : 0.1f * uniform();
  std::array<float, D> x{}, y, z;
  float logDensity = 0;
  double sum = 0;
  for (long step = 0; step < steps; step++) {
    float value = 0;
    for (float& jitter : z) jitter = uniform() - 0.5f;
    for (int i = 0; i < D; i++) {
      y[i] = x[i];
      for (int j = 0; j <= i; j++) y[i] += matrix[i][j] * z[j];
      value -= y[i] * y[i] / 2;
    }
    if (logDensity - value < exponential()) x = y, logDensity = value;
    sum += logDensity;
  }
  return near(sum / steps, -D / 2.0, 0.05);
}

// Walkers on the 10 by 10 landscape, with the edge found in a list of cumulative rates.
static bool walkers(long events) {
  const int dx[] = {1, -1, 0, 0}, dy[] = {0, 0, 1, -1};
  struct Site { float sums[4]; int to[4]; } sites[100];
  auto mu = [](int x, int y) { return (3 * x + 7 * y + x * y) % 10 / 10.0; };
  for (int i = 0; i < 100; i++) {
    float sum = 0;
    for (int k = 0, x = i % 10, y = i / 10; k < 4; k++) {
      int u = (x + dx[k] + 10) % 10, v = (y + dy[k] + 10) % 10;
      sites[i].sums[k] = sum += (x < 4 && y < 4 && u < 4 && v < 4 ? 10 : 1) * std::exp(mu(u, v) - mu(x, y));
      sites[i].to[k] = u + 10 * v;
    }
  }
  double time = 0, squares = 0;
  for (long done = 0, at = 0; done < events; done += 2000) {
    int x = 0, y = 0;
    for (int event = 0; event < 2000; event++) {
      const Site& site = sites[at];
      time += exponential() / site.sums[3];
      float pick = uniform() * site.sums[3];
      int k = (pick > site.sums[0]) + (pick > site.sums[1]) + (pick > site.sums[2]);
      x += dx[k], y += dy[k], at = site.to[k];
    }
    squares += x * x + y * y;
  }
  return near(squares / 4 / time, 1.06548, 0.06);
}

// The direct method for -> A, 2 A -> B and B ->.
static bool reactions(long events) {
  int a = 0, b = 0;
  double time = 0, area = 0;
  for (long event = 0; event < events; event++) {
    float born = 10, paired = born + 0.05f * a * (a - 1), total = paired + 0.5f * b;
    float wait = exponential() / total, pick = uniform() * total;
    time += wait, area += b * wait;
    if (pick < born) a++;
    else if (pick < paired) a -= 2, b++;
    else if (b > 0) b--;
  }
  return near(area / time, 10, 0.1);
}

// The n-fold way with lists, for rings of 500 spins cooled from 4 to 0.2 at the rate 0.01. It returns the events.
static long cooling(int rings) {
  constexpr int N = 500;
  long events = 0;
  double energy = 0;
  std::vector<std::array<float, 3>> rates;
  for (int step = 1; step <= 380; step++) {
    double t = 4 - 0.01 * step, a = std::exp(-4 / t);
    rates.push_back({float(a / (1 + std::exp(4 / t))), float(a / 2), float(a / (1 + std::exp(-4 / t)))});
  }
  for (int ring = 0; ring < rings; ring++) {
    int wall[N], channel[N], rank[N], list[3][N], count[3] = {}, walls;
    do {
      walls = 0;
      for (int& made : wall) walls += made = uniform() < 1 / (1 + std::exp(0.5f));
    } while (walls & 1);
    auto add = [&](int spin, int to) { channel[spin] = to, list[to][rank[spin] = count[to]++] = spin; };
    auto move = [&](int spin, int to) {
      int last = list[channel[spin]][--count[channel[spin]]];
      list[channel[spin]][rank[last] = rank[spin]] = last;
      add(spin, to);
    };
    for (int i = 0; i < N; i++) add(i, wall[i] + wall[(i + N - 1) % N]);
    for (const auto& rate : rates) {
      for (double time = 0;; events++) {
        float first = rate[0] * count[0], second = first + rate[1] * count[1], total = second + rate[2] * count[2];
        if ((time += exponential() / total) >= 1) break;
        float pick = uniform() * total;
        int k = (pick > first) + (pick > second), spin = list[k][below(count[k])];
        int left = spin ? spin - 1 : N - 1, right = spin < N - 1 ? spin + 1 : 0;
        move(left, channel[left] + 1 - 2 * wall[left]), wall[left] ^= 1;
        move(right, channel[right] + 1 - 2 * wall[spin]), wall[spin] ^= 1;
        move(spin, 2 - k);
      }
    }
    energy += (count[1] + 2.0 * count[2]) / N - 1;
  }
  near(energy / rings, -0.65369, 0.01);
  return events;
}

int main(int, char** argv) {
  wanted = argv[1];
  constexpr long COUNT = 10'000'000;
  report("metropolis", COUNT, [] { return metropolis(COUNT); });
  report("walkers", COUNT, [] { return walkers(COUNT); });
  report("reactions", COUNT, [] { return reactions(COUNT); });
  // The events of 500 rings differ from run to run by less than 0.1%.
  if (wanted == "cooling") report("cooling", cooling(500), [] { return cooling(500); });
}
