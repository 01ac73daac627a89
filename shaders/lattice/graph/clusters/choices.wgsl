// What each owner has drawn for a whole sweep: the mirror that turns its spins, and where Wolff's cluster starts.

struct Choice {
  mirror: vec4u,
  seed: u32,
  // Whether the seed's cluster is to stay as it is.
  lazy: u32,
}

@group(0) @binding(13) var<storage, read_write> choices: array<Choice>;
