// @fallback
// @expects RngChain rng_chain_states

// Called before the first substep of a dispatch and after each segment, and perhaps more often. A program may load into
// private variables here what stays the same until the segment ends.
fn rng_chain_prepare(chain: ptr<function, RngChain>) {}

// The state in memory. Some back ends copy `RngChain` word by word at each call, and compile those copies slowly. A program
// with long arrays may keep them in private variables instead, and replace these three.
alias RngStoredChain = RngChain;

fn rng_chain_load(chain: ptr<function, RngChain>, index: u32) {
  *chain = rng_chain_states[index];
}

fn rng_chain_store(chain: ptr<function, RngChain>, index: u32) {
  rng_chain_states[index] = *chain;
}
