"""Writes src/integrate/sobol/joe-kuo.ts from the direction numbers that SciPy installs: python3 scripts/joe-kuo.py"""
import base64
import textwrap
from pathlib import Path

import numpy as np
import scipy.stats

DIMENSIONS = 4096
POLYNOMIAL_BITS = 17

data = np.load(Path(scipy.stats.__file__).with_name("_sobol_direction_numbers.npz"))
bits = ""
# The first axis is van der Corput's sequence, which has no polynomial.
for polynomial, initial in zip(data["poly"][1:DIMENSIONS].tolist(), data["vinit"][1:DIMENSIONS].tolist()):
    assert polynomial.bit_length() <= POLYNOMIAL_BITS and initial[0] == 1
    bits += f"{polynomial:0{POLYNOMIAL_BITS}b}"
    for k in range(1, polynomial.bit_length() - 1):
        assert initial[k] % 2 == 1 and initial[k] < 2 ** (k + 1)
        bits += f"{initial[k] >> 1:0{k}b}"
bits += "0" * (-len(bits) % 8)
text = textwrap.fill(base64.b64encode(int(bits, 2).to_bytes(len(bits) // 8, "big")).decode(), 120)

(Path(__file__).parent.parent / "src/integrate/sobol/joe-kuo.ts").write_text(
    f"""// Written by scripts/joe-kuo.py. Import it only by `import()`, so that it loads only for those who use it.

/*! Sobol' direction numbers: Copyright (c) 2008, Frances Y. Kuo and Stephen Joe. Their licence is in montegpu's NOTICE. */

/**
 * Bits in base 64, the highest first. Each axis from the second to the {DIMENSIONS}th has {POLYNOMIAL_BITS} for its primitive polynomial, and
 * then k for each initial number m(k + 1), without its last bit, which is 1.
 */
export const JOE_KUO: string = `
{text}`;
"""
)
