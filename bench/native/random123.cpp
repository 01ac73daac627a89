#include <Random123/philox.h>

#include <vector>

#include "peer.h"

int main(int, char** argv) {
  wanted = argv[1];
  const long n = 1 << 24;
  std::vector<uint32_t> out(n);
  report("philox", n, [&] {
    for (uint32_t i = 0; i < n / 4; i++) {
      auto block = r123::Philox4x32()({{i, 0, 0, 0}}, {{1, 2}});
      for (int j = 0; j < 4; j++) out[4 * i + j] = block.v[j];
    }
    return out[5];
  });
}
