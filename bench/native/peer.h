// What the native peers share. A peer is run as `PROGRAM NAME`, and prints the items a second of that row on one core.
#pragma once
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>

inline std::string wanted;
inline volatile uint64_t sink;

// Times `work` after a warm-up. It returns something that depends on its results, so that they are really computed.
template <class Work> void report(const std::string& name, double items, Work work) {
  if (name != wanted) return;
  sink = work();
  auto start = std::chrono::steady_clock::now();
  sink = work();
  printf("%.6g\n", items / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

// The upper half of xoshiro256+.
struct Xoshiro {
  uint64_t a = 0x9e3779b97f4a7c15, b = 0xbf58476d1ce4e5b9, c = 0x94d049bb133111eb, d = 7;
  uint32_t operator()() {
    uint64_t out = a + d, t = b << 17;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= t, d = d << 45 | d >> 19;
    return out >> 32;
  }
};
