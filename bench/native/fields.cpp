// The 2D Gaussian and φ⁴ fields, written plainly for a CPU, at beta 1. Items are sites times sweeps or cycles.
#include <algorithm>
#include <cmath>
#include <vector>

#include "peer.h"

constexpr int SIDE = 1024, SWEEPS = 10;
Xoshiro rng;

float uniform() { return ((rng() >> 8) | 1) * 0x1p-24f; }

// Box and Muller (1958), with the second value kept.
float normal() {
  static float spare;
  static bool kept = false;
  if (!(kept = !kept)) return spare;
  const float radius = sqrtf(-2 * logf(uniform())), angle = 2 * float(M_PI) * uniform();
  spare = radius * sinf(angle);
  return radius * cosf(angle);
}

// The action is stiffness Σ (φ - φ')² / 2 + Σ (mass2 φ² / 2 + linear φ).
struct Level {
  int side;
  float stiffness, mass2;
  std::vector<float> values = std::vector<float>(side * side), linear = values;

  float around(int x, int y) const {
    const int last = side - 1;
    const float* row = &values[y * side];
    return row[(x + 1) & last] + row[(x - 1) & last] + values[((y + 1) & last) * side + x] + values[((y - 1) & last) * side + x];
  }

  template <class Draw> void sweep(Draw draw) {
    for (int colour = 0; colour < 2; colour++)
      for (int y = 0; y < side; y++)
        for (int x = (y + colour) & 1; x < side; x += 2) values[y * side + x] = draw(stiffness * around(x, y) - linear[y * side + x]);
  }

  void heatBath() {
    const float variance = 1 / (4 * stiffness + mass2), deviation = sqrtf(variance);
    sweep([&](float pull) { return pull * variance + deviation * normal(); });
  }
};

// As in montegpu, the lattice descends once a cycle and coarse levels twice, with one sweep between descents.
void cycle(Level* fine, int descents) {
  fine->heatBath();
  const int side = fine->side;
  Level* coarse = fine + 1;
  for (int turn = 0; turn < descents && side > 1; turn++) {
    std::fill(coarse->values.begin(), coarse->values.end(), 0);
    std::fill(coarse->linear.begin(), coarse->linear.end(), 0);
    for (int y = 0; y < side; y++)
      for (int x = 0; x < side; x++) {
        const float own = fine->values[y * side + x];
        coarse->linear[y / 2 * coarse->side + x / 2] +=
            fine->linear[y * side + x] + fine->mass2 * own + fine->stiffness * (4 * own - fine->around(x, y));
      }
    cycle(coarse, 2);
    for (int y = 0; y < side; y++)
      for (int x = 0; x < side; x++) fine->values[y * side + x] += coarse->values[y / 2 * coarse->side + x / 2];
    fine->heatBath();
  }
}

// Draws from exp(-lambda φ⁴ - square φ² + pull φ) by rejection from the tightest normal envelope. `square` is positive.
float quarticDraw(float lambda, float square, float pull) {
  const float goal = lambda * pull * pull / 2;
  float a = (square + sqrtf(square * square + 4 * lambda)) / 2;
  for (int step = 0; step < 4; step++) a -= (a * (a * (a - square) - lambda) - goal) / (a * (3 * a - 2 * square) - lambda);
  const float mean = pull / (2 * a), deviation = 1 / sqrtf(2 * a), c = (a - square) / (2 * lambda);
  for (;;) {
    const float x = mean + deviation * normal(), miss = x * x - c;
    if (lambda * miss * miss < -logf(uniform())) return x;
  }
}

int main(int, char** argv) {
  wanted = argv[1];
  std::vector<Level> levels;
  for (int block = 1; block <= SIDE; block *= 2)
    levels.push_back({SIDE / block, block < SIDE ? float(block) : 0, 0.01f * block * block});
  auto time = [&](const char* name, auto sweep) {
    report(name, 1.0 * SIDE * SIDE * SWEEPS, [&] {
      for (int i = 0; i < SWEEPS; i++) sweep();
      return 1e6 * fabs(levels[0].values[0]);
    });
  };
  time("heat-bath", [&] { levels[0].heatBath(); });
  time("multigrid", [&] { cycle(levels.data(), 1); });
  // mass2 = -1 and lambda = 0.25.
  time("phi4", [&] { levels[0].sweep([](float pull) { return quarticDraw(0.25f, 1.5f, pull); }); });
}
