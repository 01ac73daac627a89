// Colours a lattice, with one fragment for each site. `lattice_spin` comes from the library.

struct Look {
  // 2 for Ising, q for Potts, and 0 for plane vectors.
  states: u32,
  by_cluster: u32,
}

@group(0) @binding(1) var<uniform> look: Look;
@group(0) @binding(2) var<storage, read> clusters: array<u32>;

const TURN = 6.2831853;
const UP = vec3f(0.961, 0.718, 0.373);
const DOWN = vec3f(0.114, 0.184, 0.333);

// A closed path from amber through rose, navy and teal.
fn wheel(turns: f32) -> vec3f {
  let stops = array(UP, vec3f(0.88, 0.4, 0.42), vec3f(0.45, 0.22, 0.52), DOWN, vec3f(0.16, 0.5, 0.68), vec3f(0.55, 0.83, 0.72));
  let at = 6.0 * fract(turns);
  return mix(stops[u32(at) % 6u], stops[(u32(at) + 1u) % 6u], fract(at));
}

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn colour(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let site = vec2u(position.xy);
  let spin = lattice_spin(0u, vec4u(site, 0u, 0u));
  if (look.by_cluster == 1u) {
    let label = clusters[site.y * LATTICE_SIDES.x + site.x];
    // Label 0, for sites that a field pinned, has the colour of a spin along the field.
    let shade = 1.0 - 0.25 * f32((label >> 12u) & 255u) / 255.0;
    return vec4f(shade * wheel(f32(label & 4095u) / 4096.0), 1.0);
  }
  if (look.states == 0u) {
    return vec4f(wheel(atan2(spin.y, spin.x) / TURN), 1.0);
  }
  if (look.states == 2u) {
    return vec4f(select(DOWN, UP, spin.x > 0.0), 1.0);
  }
  return vec4f(wheel(spin.x / f32(look.states)), 1.0);
}
