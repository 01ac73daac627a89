// Reasons to distrust a result, as data, and the one place where they become the sentences of `warnings`.

export interface Finding {
  /** Names the kind of trouble. */
  code: string;
  /** What is wrong, and what the user can do about it. */
  problem: string;
  remedy?: string;
  /** The numbers that raised it. */
  evidence?: Readonly<Record<string, number>>;
  /** Findings of one code that have a severity share a line, which takes the words of the worst. */
  severity?: number;
  /** The results that it concerns. Without any, it concerns them all. */
  quantities?: readonly string[];
  /** The point of the run that it concerns, such as `['beta', 0.4]`. */
  at?: readonly [axis: string, value: number];
  /** The codes of findings that this one causes. They are not reported for the quantities and the point that it concerns. */
  explains?: readonly string[];
}

/** The findings, each marked with the quantity or the point that it concerns. */
export const concerning = (findings: readonly Finding[], subject: Pick<Finding, 'quantities' | 'at'>): Finding[] =>
  findings.map((finding) => ({ ...finding, ...subject }));

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function placeOf(axis: string, values: number[]): string {
  if (values.length <= 3) return `at ${axis} ${values.join(', ')}`;
  const [low, high] = [Math.min, Math.max].map((pick) => Number(values.reduce((a, b) => pick(a, b)).toPrecision(6)));
  return `at ${values.length} values of ${axis} from ${low} to ${high}`;
}

/** What remains of the findings once each has lost the quantities for which another explains it. */
function unexplained(findings: readonly Finding[]): Finding[] {
  const explaining = findings.filter(({ explains }) => explains);
  return findings.flatMap((finding) => {
    const causes = explaining.filter(
      ({ explains, at }) =>
        explains?.includes(finding.code) && (!at || at.every((part, i) => part === finding.at?.[i])),
    );
    if (causes.some(({ quantities }) => !quantities)) return [];
    if (causes.length === 0 || !finding.quantities) return finding;
    const quantities = finding.quantities.filter((name) => !causes.some((cause) => cause.quantities?.includes(name)));
    return quantities.length > 0 ? { ...finding, quantities } : [];
  });
}

/** One sentence for each cause. It lists the quantities that share it, and the points at which any of them does. */
export function warningsOf(findings: readonly Finding[], list = (names: string[]) => names.join(', ')): string[] {
  const causes = groupBy(unexplained(findings), ({ code, problem, remedy, severity, at }) => [
    at?.[0],
    severity === undefined ? [problem, remedy] : code,
  ]);
  return causes.map((group) => {
    const { problem, remedy, at } = group.reduce((worst, other) =>
      (other.severity ?? 0) > (worst.severity ?? 0) ? other : worst,
    );
    const quantities = new Set(group.flatMap(({ quantities = [] }) => quantities));
    const place = at && placeOf(at[0], [...new Set(group.flatMap((finding) => finding.at?.[1] ?? []))]);
    const subject = [list([...quantities]), place].filter(Boolean).join(' ');
    return `${subject && `${subject}: `}${problem}${remedy ? `; ${remedy}` : ''}`;
  });
}

/** A count that is only an estimate, rounded up to two digits. */
export function roundedUp(count: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return Math.ceil(count / unit) * unit;
}
