// needs: -pthread
// Simulated annealing for max-cut as one would write it for a CPU: whole-number weights, the cost of each flip kept up to
// date, a table of chances for each sweep, and a thread on every core. It cools linearly between the two temperatures
// that montegpu chose. Like montegpu, it lengthens its anneals until they keep ending at the best cut so far.
//
// anneal HOT COLD SECONDS TARGET SEED THREADS < RUDY_FILE prints the best cut and the seconds that the search took.
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <thread>
#include <vector>

#include "peer.h"

const int TABLE = 256;

struct Neighbour {
  int vertex, weight;
};
std::vector<std::vector<Neighbour>> graph;
std::atomic<long> best{0};
std::chrono::steady_clock::time_point start;
double hot, cold, seconds;
long target;

double elapsed() { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(); }

// One anneal of `length` sweeps, or with 0 until the time is up. The best cut is noted after every sweep. It returns its last.
long anneal(Xoshiro& random, long length) {
  int n = graph.size();
  std::vector<int> spins(n), local(n);
  long cut = 0;
  for (int& spin : spins) spin = random() >> 31 ? 1 : -1;
  for (int i = 0; i < n; i++)
    for (auto [j, weight] : graph[i]) local[i] += weight * spins[j], cut += i < j && spins[i] != spins[j] ? weight : 0;
  double begun = elapsed();
  for (long sweep = 0; best < target; sweep++) {
    double cooled = length ? double(sweep) / length : (elapsed() - begun) / (seconds - begun);
    if (cooled >= 1 || (sweep % 64 == 0 && elapsed() > seconds)) break;
    // The last sweeps only go downhill.
    double temperature = length && sweep >= length - 2 ? 1e-9 : hot + (cold - hot) * cooled, hopeless = 22.2 * temperature;
    uint32_t chances[TABLE];
    double chance = 4294967295.0, ratio = std::exp(-1 / temperature);
    for (int loss = 0; loss < TABLE && loss < hopeless; loss++, chance *= ratio) chances[loss] = chance;
    for (int i = 0; i < n; i++) {
      int loss = -spins[i] * local[i];
      if (loss >= hopeless) continue;
      if (loss > 0 && random() >= (loss < TABLE ? chances[loss] : 4294967295.0 * std::exp(-loss / temperature))) continue;
      int change = 2 * (spins[i] = -spins[i]);
      for (auto [j, weight] : graph[i]) local[j] += change * weight;
      cut -= loss;
    }
    for (long seen = best; cut > seen && !best.compare_exchange_weak(seen, cut);) {}
  }
  return cut;
}

void search(uint64_t seed) {
  Xoshiro random;
  random.d += seed * 0x9e3779b97f4a7c15;
  for (int i = 0; i < 20; i++) random();
  for (double length = 32; best < target && elapsed() < seconds;) {
    double begun = elapsed();
    long before = best;
    length = anneal(random, length) == before ? std::fmax(32, length / 2) : length * 1.25;
    // The last anneal takes what is left, which is about half the time.
    if (seconds - elapsed() < 5 * (elapsed() - begun)) return void(anneal(random, 0));
  }
}

int main(int, char** arguments) {
  hot = atof(arguments[1]), cold = atof(arguments[2]), seconds = atof(arguments[3]), target = atol(arguments[4]);
  int vertices, edges, i, j, weight;
  if (scanf("%d %d", &vertices, &edges) != 2) return 1;
  graph.resize(vertices);
  while (scanf("%d %d %d", &i, &j, &weight) == 3) graph[i - 1].push_back({j - 1, weight}), graph[j - 1].push_back({i - 1, weight});
  start = std::chrono::steady_clock::now();
  std::vector<std::thread> threads;
  for (int k = 0; k < atoi(arguments[6]); k++) threads.emplace_back(search, 1024 * atol(arguments[5]) + k);
  for (auto& thread : threads) thread.join();
  printf("%ld %.6g\n", best.load(), elapsed());
}
