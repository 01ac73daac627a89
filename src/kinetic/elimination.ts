// Linear algebra of rate matrices without subtraction, so that rates 10^20 apart keep their digits: a state's total rate
// is always summed afresh from what leaves it.

/**
 * Eliminates the first `rows.length` columns, which hold the rates between the states of the rows. The columns after them
 * are the rates of exits, and the last is 1. They become the chance of each exit, and the mean time until one is taken.
 * @returns A state that can reach no exit, if there is one.
 */
export function eliminate(rows: Float64Array[]): number | undefined {
  for (const [k, pivot] of rows.entries()) {
    const total = pivot.subarray(k + 1, -1).reduce((sum, rate) => sum + rate, 0);
    if (!(total > 0)) return k;
    for (let j = k + 1; j < pivot.length; j++) pivot[j] /= total;
    for (const row of rows) {
      const through = row[k];
      if (row === pivot || through === 0) continue;
      for (let j = k + 1; j < row.length; j++) row[j] += through * pivot[j];
    }
  }
  return undefined;
}

/** Weights in proportion to the stationary law of a square matrix of rates, which it overwrites; none if it is reducible. */
export function stationaryWeights(rows: Float64Array[]): Float64Array | undefined {
  const totals = new Float64Array(rows.length);
  for (let k = rows.length - 1; k > 0; k--) {
    const pivot = rows[k];
    totals[k] = pivot.subarray(0, k).reduce((sum, rate) => sum + rate, 0);
    if (!(totals[k] > 0)) return undefined;
    for (const row of rows.slice(0, k)) {
      const through = row[k] / totals[k];
      for (let j = 0; j < k && through > 0; j++) row[j] += through * pivot[j];
    }
  }
  const weights = new Float64Array(rows.length).fill(1, 0, 1);
  for (let k = 1; k < rows.length; k++) for (let i = 0; i < k; i++) weights[k] += (weights[i] * rows[i][k]) / totals[k];
  return weights.every((weight) => weight > 0 && weight < Infinity) ? weights : undefined;
}
