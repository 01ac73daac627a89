#include <random>
#include <vector>

#include "peer.h"

int main(int, char** argv) {
  wanted = argv[1];
  std::vector<uint32_t> out(1 << 24);
  std::mt19937 twister;
  report("mt19937", out.size(), [&] { for (auto& x : out) x = twister(); return out[5]; });
}
